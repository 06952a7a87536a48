import { defineNitroPlugin } from 'nitropack/runtime'
import { addToDocument } from '../pages/additions'

export default defineNitroPlugin(({ hooks }) => {
  hooks.hook('render:html', (html, { event }) => event.context.wpPage && addToDocument(html, event.context.wpPage))
})
