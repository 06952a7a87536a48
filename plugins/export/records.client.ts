import { PROXY_BASE } from '../../shared/rest'
import { createStaticProxy } from '../../shared/export/proxy'

/**
 * In a static export, answers the proxy's URLs from files. It stands in for `fetch` itself, so that
 * the stores, the composables and a site's own `$fetch('/api/wp/…')` all work unchanged.
 */
export default defineNuxtPlugin({
  name: 'platen-export',
  enforce: 'pre',
  setup() {
    const root = location.origin + useRuntimeConfig().app.baseURL.replace(/\/$/, '')
    const send = globalThis.fetch.bind(globalThis)
    const answer = createStaticProxy({ root, send, loadedPath: location.href.slice(root.length) })

    globalThis.fetch = async (input, init) => {
      const { href } = new URL(input instanceof Request ? input.url : input, location.href)
      // Nobody has a key to protected posts.
      if (href.startsWith(`${root}/api/unlocked?`)) return new Response(null, { status: 204 })
      if (!href.startsWith(`${root}${PROXY_BASE}/`)) return send(input, init)
      const { status, headers, body } = await answer(href.slice(root.length + PROXY_BASE.length))
      return new Response(JSON.stringify(body), { status, headers: { ...headers, 'content-type': 'application/json' } })
    }
  },
})
