import { pause } from '../composables/internal/pause'
import { unpack } from '../shared/served/packing'
import type { Packed } from '../shared/served/packing'
import { fromElement, fromSource, SERVED_ATTRIBUTE } from '../shared/served/text'
import type { ServedText } from '../shared/served/text'

interface Unpacked {
  routes: Record<string, unknown>
  stores: Record<string, object>
}

/** Hydration waits for the page's source for this long at most. */
const SOURCE_TIMEOUT_MS = 5000

/** Puts back into the payload what `pack.server.ts` took out. */
export default defineNuxtPlugin({
  name: 'platen-unpack',
  // After the payload is read, and before Pinia takes its state from it.
  enforce: 'pre',
  async setup({ payload }) {
    if (!payload.platen) return

    let source: Promise<string> | undefined
    const marked = [...document.querySelectorAll(`[${SERVED_ATTRIBUTE}]`)].reverse()
    const elements = new Map(marked.map(element => [element.getAttribute(SERVED_ATTRIBUTE), element]))
    async function read(text: ServedText): Promise<string> {
      const shown = elements.get(text[0])?.innerHTML ?? ''
      const exact = fromElement(text, shown)
      if (exact !== undefined) return exact

      // A script has changed the element, or the parser has mended it. The browser's cache has the page as it was sent.
      source ??= fetch(location.href, { cache: 'force-cache', signal: AbortSignal.timeout(SOURCE_TIMEOUT_MS) }).then(response => response.text()).catch(() => '')
      return fromSource(text, await source) ?? shown
    }

    await pause()
    const { routes, stores } = await unpack(payload.platen as Packed, read) as Unpacked
    await pause()
    delete payload.platen
    Object.assign(payload.data, routes)
    for (const [id, state] of Object.entries(stores)) {
      // As refs, the values reach their stores without Pinia's proxy around them.
      Object.assign(payload.pinia as object, { [id]: Object.fromEntries(Object.entries(state).map(([key, value]) => [key, shallowRef(value)])) })
    }
  },
})
