import { loaded } from '../composables/internal/loaded-page'
import { pagePath } from '../shared/page-path'

const RELOADED = 'platen-reloaded'

/** A deploy takes the last build's scripts away. A tab that then needs one gets its page by a real load. */
export default defineNuxtPlugin((nuxtApp) => {
  const router = useRouter()
  let next = ''

  function leave(): void {
    // The address changes before the page is made, and Back changes it at once.
    if (pagePath(next) === pagePath(location.pathname + location.search)) location.reload()
    else location.assign(next)
  }

  /** Where the load brings this build again, the script is missing for another reason, and a second load would not help. */
  function reloadOnce(): void {
    const attempt = nuxtApp.$config.app.buildId + pagePath(location.href)
    try {
      if (sessionStorage.getItem(RELOADED) === attempt) return
      sessionStorage.setItem(RELOADED, attempt)
      location.reload()
    }
    catch {
      // Without storage, nothing would end a loop.
    }
  }

  router.beforeEach((to, from) => {
    if (pagePath(to.fullPath) === pagePath(from.fullPath) || (nuxtApp.isHydrating && !loaded.isOld)) return
    next = router.options.history.createHref(to.fullPath)
    if (loaded.isOld) return new Promise<never>(leave)
  })
  router.afterEach((_to, _from, failure) => void (failure && (next = '')))
  nuxtApp.hook('page:finish', () => void (next = ''))

  nuxtApp.hook('app:chunkError', () => {
    loaded.isOld = true
    if (next) leave()
    else if (!loaded.isPrefetching && ![...document.querySelectorAll('textarea')].some(field => field.value !== field.defaultValue)) reloadOnce()
  })
})
