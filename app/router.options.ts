import type { RouterConfig } from '@nuxt/schema'
import { START_LOCATION } from 'vue-router'
import { pagePath } from '../shared/page-path'

/** The browser is following a link to an anchor, which gives its entry in the history no state. */
let isJumping = false

if (import.meta.client) {
  window.addEventListener('popstate', ({ state }: PopStateEvent) => (isJumping = state === null))
  // The router restores positions between its own pages. After a reload, the browser does so before any script has run.
  addEventListener('pagehide', () => (history.scrollRestoration = 'auto'))
}

export default {
  // Nuxt's own takes a new query for the same page, but to WordPress it can be any other page.
  async scrollBehavior(to, from, saved) {
    const wasJumping = isJumping
    isJumping = false
    if (from === START_LOCATION) return (scrollY === 0 && saved) || false
    if (wasJumping || (to !== from && to.fullPath === from.fullPath)) return false

    const { href } = location
    if (pagePath(to.fullPath) !== pagePath(from.fullPath)) {
      await new Promise(resolve => useNuxtApp().hooks.hookOnce('page:finish', () => void requestAnimationFrame(resolve)))
      if (href !== location.href) return false
      if (!saved && to.hash) scrollTo({ top: 0, behavior: 'instant' })
    }
    if (saved || !location.hash) return saved ?? { top: 0 }
    // Only the browser's own jump finds a name, opens a `details` element, and sets `:target`.
    location.replace(href)
    return false
  },
} satisfies RouterConfig
