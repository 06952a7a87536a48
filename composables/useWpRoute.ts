import type { WpPost, WpRoute } from '../shared/content'
import { pagePath } from '../shared/page-path'
import { useWpContentStore } from '../stores/content'
import { useWpRouteStore } from '../stores/routes'
import type { Resolved } from '../stores/routes'
import { useWpSiteStore } from '../stores/site'
import { useCurrentPath } from './internal/current-path'
import { withData } from './internal/with-data'
import type { WpAsyncData } from './internal/with-data'

/** A post is its id in the content store, unless this route alone may show it so. */
type StoredRoute = Omit<WpRoute, 'posts'> & { posts: (number | WpPost)[] }

/** An answer that had waited longer for its navigation is shown, and then checked. */
const TRUSTED_MS = 1000

/**
 * What WordPress says the current URL is: its status, templates, title, posts and paging.
 * Each navigation asks again, so an open tab never keeps an old answer.
 *
 * @example
 * const { data: route, error } = await useWpRoute()
 */
export function useWpRoute(): Promise<WpAsyncData<WpRoute>> {
  const [routes, content, path] = [useWpRouteStore(), useWpContentStore(), useCurrentPath()]
  const [site, router] = [useWpSiteStore(), useRouter()]

  function store(resolved: Resolved): StoredRoute {
    const { route, askedAt } = resolved
    routes.remember(resolved)
    if (route.path === path.value && (import.meta.server || pagePath(router.currentRoute.value.fullPath) === pagePath(route.path))) site.show(resolved.site)
    // Two languages may share a post's id or its slug, so the store has only what was asked for in none.
    if (route.language) return route
    // One page of a post, an editor's version of it, or what a password has unlocked.
    if (route.paging.pages?.length || route.preview || (route.isSingular && route.posts[0]?.isProtected)) return route
    route.posts.forEach(post => content.add(post, askedAt))
    return { ...route, posts: route.posts.map(post => post.id) }
  }

  // A template or a component within the page shares the page's answer.
  const key = computed(() => `wp-route:${path.value}`)
  const isShared = routes.join(path.value) && Boolean(useNuxtApp().payload.data[key.value])

  const request = useAsyncData(key, async (): Promise<StoredRoute> => {
    const [asked, startedAt] = [path.value, Date.now()]
    const recalled = import.meta.client ? await routes.recall(asked) : undefined
    if (recalled && (startedAt - recalled.askedAt > TRUSTED_MS || recalled.wasShown)) {
      routes.resolve(asked).then(store).then((route) => {
        if (path.value === asked) request.data.value = route
      }, () => {})
    }
    return store(recalled ?? await routes.resolve(asked))
  }, { dedupe: 'defer', deep: false, immediate: !isShared })

  const data = computed((): WpRoute | undefined => {
    const route = request.data.value
    return route ? { ...route, posts: route.posts.flatMap(post => typeof post === 'number' ? content.post(post) ?? [] : post) } : undefined
  })
  content.hold(() => data.value?.posts.map(post => post.id) ?? [])
  if (import.meta.client && useNuxtApp().isHydrating && data.value) {
    const shown = data.value.language ? site.site : undefined
    routes.remember({ route: data.value, askedAt: Date.now(), site: shown })
    site.show(shown)
  }
  return withData(request, data)
}
