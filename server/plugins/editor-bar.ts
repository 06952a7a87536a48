import { defineNitroPlugin } from 'nitropack/runtime'
import { isPreview } from '../../shared/page-path'
import { barLoader } from '../editors/bar'
import { usePlaten } from '../platen'

/** Gives each Vue page the loader of the editor's bar, ahead of its other scripts. A preview has a bar of its own. */
export default defineNitroPlugin(({ hooks }) => {
  hooks.hook('render:html', (html, { event }) => {
    if (isPreview(event.path)) return
    const { settings, base } = usePlaten()
    html.head = [html.head.join('').replace(/^(?:\s*<meta\b[^>]*>)*/, start => start + barLoader(settings, base))]
  })
})
