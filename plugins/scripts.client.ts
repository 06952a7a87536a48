import { mustLeave, scriptedPages } from '../composables/internal/when-scripted'
import { pagePath } from '../shared/page-path'
import { useWpRouteStore } from '../stores/routes'

/** Keeps plugins' and posts' scripts working: through hydration, and by a real page load where the app could not run or end them. */
export default defineNuxtPlugin((nuxtApp) => {
  const [router, routes] = [useRouter(), useWpRouteStore()]

  if ('__platenWork' in window) nuxtApp.hook('app:beforeMount', () => import('../composables/internal/script-work').then(work => work.setAside(), () => {}))

  let latest: unknown
  router.beforeResolve(async (to, from) => {
    const path = pagePath(to.fullPath)
    latest = to
    if (nuxtApp.isHydrating || path === pagePath(from.fullPath)) return
    const route = to.meta.isWordPress && !mustLeave() ? await routes.peek(path) : undefined
    return (await scriptedPages(route))?.navigate(router.options.history.createHref(to.fullPath), route, () => latest === to)
  })
})
