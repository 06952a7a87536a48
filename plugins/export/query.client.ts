import { pagePath } from '../../shared/page-path'

/**
 * A file host answers `/?s=tide` with the front page. So that page is hydrated as what it is, and the
 * query is then a navigation. Nuxt would put the query back during hydration, where it gets the front page's data.
 */
export default defineNuxtPlugin({
  name: 'platen-export-query',
  // After the payload is read, and before the router reads the address.
  order: -25,
  setup(nuxtApp) {
    const { pathname, search, hash } = location
    if (!nuxtApp.payload.path || !pagePath(pathname + search).includes('?')) return
    history.replaceState(history.state, '', pathname)
    onNuxtReady(() => useRouter().replace(useRoute().path + search + hash))
  },
})
