import type { WpRoute } from '../shared/content'
import { normalizeRoute } from '../shared/normalize'
import { pagePath } from '../shared/page-path'
import { PROXY_BASE, RESOLVE_ROUTE, SITE_VERSION_HEADER } from '../shared/rest'
import type { RestResolve } from '../shared/rest'
import { useWpContentStore } from '../stores/content'
import { useWpSiteStore } from '../stores/site'
import { withData } from './internal/with-data'
import type { WpAsyncData } from './internal/with-data'

/** The current path, spelled during hydration as the server spelled it, so that its data is found. */
function useCurrentPath(): string {
  // On the server, the route has been through h3's decoding, which turns `%3F` into a query.
  const sent = import.meta.server ? useRequestEvent()?.node.req.originalUrl : undefined
  const path = pagePath(sent?.slice(useRuntimeConfig().app.baseURL.length - 1) ?? useRoute().fullPath)
  const rendered = useState('wp-rendered-path', () => path)
  return useNuxtApp().isHydrating ? rendered.value : path
}

/**
 * What WordPress says the current URL is: its status, templates, title, posts and paging.
 * Each navigation asks again, so an open tab never keeps an old answer.
 *
 * @example
 * const { data: route, error } = await useWpRoute()
 */
export function useWpRoute(): Promise<WpAsyncData<WpRoute>> {
  const siteStore = useWpSiteStore()
  const content = useWpContentStore()
  const path = useCurrentPath()
  const headers = useRequestHeaders(['cookie'])
  const query = `?path=${encodeURIComponent(path)}`

  const request = useAsyncData(`wp-route:${path}`, async () => {
    const [shared, site] = await Promise.all([$fetch.raw<RestResolve>(PROXY_BASE + RESOLVE_ROUTE + query, { retry: 0 }), siteStore.load()])
    if (import.meta.client) await siteStore.follow(shared.headers.get(SITE_VERSION_HEADER))

    const isLocked = shared._data!.items[0]?.content?.protected
    const answer = (isLocked && await $fetch<RestResolve | undefined>(`/api/unlocked${query}`, { headers, retry: 0 })) || shared._data!
    const { posts, ...route } = normalizeRoute(path, answer, shared.headers, (siteStore.site ?? site).addresses)
    posts.forEach(post => content.add(post))
    return { ...route, postIds: posts.map(post => post.id) }
  }, { dedupe: 'defer', deep: false })

  return withData(request, computed(() => {
    if (!request.data.value) return undefined
    const { postIds, ...route } = request.data.value
    return { ...route, posts: postIds.flatMap(id => content.post(id) ?? []) }
  }))
}
