import { defineNitroPlugin, useRuntimeConfig } from 'nitropack/runtime'
import { isPreview } from '../../shared/page-path'
import { addToDocument, runsScripts } from '../pages/additions'
import { startLate } from '../pages/late-start'

export default defineNitroPlugin(({ hooks }) => {
  hooks.hook('render:html', (html, { event }) => {
    const page = event.context.wpPage
    if (!page) return
    addToDocument(html, page)

    // Other scripts change the page, and the less they have done before hydration, the less has to be set aside for it.
    const { app, platen } = useRuntimeConfig(event)
    if (import.meta.dev || platen.scripts !== 'late' || runsScripts(page) || event.context.wpForm || isPreview(event.path)) return
    const [head, starter] = startLate(html.head.join(''), (app.cdnURL || app.baseURL).replace(/\/$/, '') + app.buildAssetsDir)
    html.head = [head]
    html.bodyAppend.push(starter)
  })
})
