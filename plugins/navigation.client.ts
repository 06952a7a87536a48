import { loaded } from '../composables/internal/loaded-page'
import { mustLeave, scriptedPages } from '../composables/internal/when-scripted'
import { isPreview, pagePath } from '../shared/page-path'
import { useWpContentStore } from '../stores/content'
import { useWpRouteStore } from '../stores/routes'
import { useWpSiteStore } from '../stores/site'

/** A pointer that only crosses a link stays for less. */
const INTENT_MS = 65

const SWEEP_MS = 60_000

/** Prefetches on intent, notices Back and Forward, and keeps the content store in bounds. */
export default defineNuxtPlugin((nuxtApp) => {
  const [router, routes, content, site] = [useRouter(), useWpRouteStore(), useWpContentStore(), useWpSiteStore()]
  const { history } = router.options

  // A page of WordPress's brings the data in its language itself.
  router.afterEach(async (to, _, failure) => {
    if (failure || to.meta.isWordPress || !site.site?.languages) return
    const own = nuxtApp.isHydrating ? site.site : await site.forOwnPage(to.path)
    if (router.currentRoute.value === to) site.show(own)
  })
  history.listen(to => routes.returnTo(pagePath(to)))
  nuxtApp.hook('app:data:refresh', content.expire)
  nuxtApp.hook('page:finish', content.sweep)
  nuxtApp.hook('page:loading:end', () => routes.returnTo())
  onNuxtReady(() => setInterval(content.sweep, SWEEP_MS))

  async function prefetch(target: EventTarget | null): Promise<void> {
    const link = target instanceof Element ? target.closest('a[href]') : null
    if (!(link instanceof HTMLAnchorElement) || link.origin !== location.origin || link.target || link.hasAttribute('download') || link.relList.contains('nofollow')) return
    if (!link.pathname.startsWith(`${history.base}/`)) return
    const path = pagePath(link.pathname.slice(history.base.length) + link.search)
    if (path === pagePath(router.currentRoute.value.fullPath) || isPreview(path) || !router.resolve(path).meta.isWordPress) return
    const route = mustLeave() ? undefined : await routes.peek(path)
    loaded.isPrefetching = true
    await scriptedPages(route)?.then(pages => pages.prefetch(link.href, route), () => {})
    loaded.isPrefetching = false
  }

  const savesData = (navigator as { connection?: { saveData?: boolean } }).connection?.saveData
  if (!useRuntimeConfig().public.platen.prefetch || savesData) return
  let timer: ReturnType<typeof setTimeout> | undefined
  const soon = ({ target }: Event): void => {
    clearTimeout(timer)
    timer = setTimeout(prefetch, INTENT_MS, target)
  }
  addEventListener('pointerover', soon, { passive: true })
  addEventListener('focusin', soon)
  // A finger that scrolls, and a click that is already on its way.
  for (const type of ['pointercancel', 'click']) addEventListener(type, () => clearTimeout(timer))
})
