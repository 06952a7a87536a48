import { marksOf } from '../composables/internal/served'
import { pack } from '../shared/served/packing'
import { findRespellings } from '../shared/served/respellings'
import type { ServedText } from '../shared/served/text'

const STORES = ['wp-site', 'wp-content']

const rawState = (state: object): object => Object.fromEntries(Object.entries(toRaw(state)).map(([key, value]) => [key, toRaw(unref(value))]))

/** Packs Platen's part of the payload, less the HTML and CSS that the page shows. `unpack.client.ts` puts it back. */
export default defineNuxtPlugin((nuxtApp) => {
  // Pinia's hook is older, so its state is in the payload by now.
  nuxtApp.hook('app:rendered', ({ ssrContext, renderResult }) => {
    if (!ssrContext || !renderResult?.html) return
    const { event } = ssrContext
    const { payload } = nuxtApp

    // Should a script change the page, the browser reads its source again. It keeps no copy of these.
    const isKept = event.method === 'GET' && !event.context.wpForm && !String(event.node.res.getHeader('cache-control')).includes('no-store')
    // A component can be set up and yet be missing from the page, as within an error boundary.
    const shown = new Set(renderResult.html.match(/(?<= data-served=")\w+/g))
    const served = new Map<string, ServedText>()
    for (const [text, { kind, sum }] of isKept ? marksOf(nuxtApp) : []) {
      if (kind === 'css') served.set(text, [sum, text.length])
      else if (shown.has(sum)) served.set(text, [sum, text.length, ...findRespellings(text)])
    }

    const stores = Object.entries(toRaw(payload.pinia ?? {}) as Record<string, object>)
    const routes = Object.entries(payload.data).filter(([key]) => key.startsWith('wp-route:'))
    const packed = pack({
      routes: Object.fromEntries(routes),
      stores: Object.fromEntries(stores.filter(([id]) => STORES.includes(id)).map(([id, state]) => [id, rawState(state)])),
    }, text => served.get(text))
    if (!packed) return

    payload.platen = packed
    payload.pinia = Object.fromEntries(stores.filter(([id]) => !STORES.includes(id)))
    for (const [key] of routes) Reflect.deleteProperty(payload.data, key)
  })
})
