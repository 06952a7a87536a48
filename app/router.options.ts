import type { RouterConfig } from '@nuxt/schema'
import { START_LOCATION } from 'vue-router'
import { pagePath } from '../shared/page-path'

export default {
  // Nuxt's own takes a new query for the same page, but to WordPress it can be any other page.
  async scrollBehavior(to, from, saved) {
    const anchor = to.hash ? { el: to.hash } : undefined
    if (from === START_LOCATION) return saved ?? anchor ?? false
    if (pagePath(to.fullPath) === pagePath(from.fullPath)) return saved ?? anchor ?? { top: 0 }

    await new Promise(resolve => useNuxtApp().hooks.hookOnce('page:finish', () => void requestAnimationFrame(resolve)))
    return saved ?? anchor ?? { top: 0 }
  },
} satisfies RouterConfig
