import { pagePath } from '../shared/page-path'
import { useWpUiStore } from '../stores/ui'

export interface WpPageView {
  /** With its query, less tracking parameters. */
  path: string
  url: string
  title: string
  previousPath?: string
}

declare module '#app' {
  interface RuntimeNuxtHooks {
    'platen:page-view': (view: WpPageView) => void | Promise<void>
  }
}

/** Calls the hook `platen:page-view` once for each page that is shown, and keeps the UI store in step with navigations. */
export default defineNuxtPlugin((nuxtApp) => {
  const [router, ui] = [useRouter(), useWpUiStore()]
  let shown: string | undefined

  router.afterEach((to, from, failure) => {
    if (!failure && !nuxtApp.isHydrating && pagePath(to.fullPath) !== pagePath(from.fullPath)) Object.assign(ui, { isMenuOpen: false, modal: undefined, previousPath: shown })
  })

  // Nuxt reports the end of some navigations twice, and also that of a jump to an anchor.
  async function count(): Promise<void> {
    const path = pagePath(router.currentRoute.value.fullPath)
    // A page that redirects is left before it is shown.
    if (path === shown || nuxtApp.payload.data[`wp-route:${path}`]?.redirect) return
    const previousPath = shown
    const url = location.href
    shown = path
    await nextTick()
    // Unhead writes the title on a timer of its own, which is ahead of this one.
    await new Promise(resolve => setTimeout(resolve))
    await nuxtApp.callHook('platen:page-view', { path, url, title: document.title, previousPath })
  }

  nuxtApp.hook('app:suspense:resolve', () => void count())
  nuxtApp.hook('page:loading:end', () => void (!nuxtApp.isHydrating && count()))
})
