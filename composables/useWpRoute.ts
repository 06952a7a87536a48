import type { Ref } from 'vue'
import type { WpPost, WpRoute } from '../shared/content'
import { pagePath } from '../shared/page-path'
import { useWpContentStore } from '../stores/content'
import { useWpRouteStore } from '../stores/routes'
import type { Resolved } from '../stores/routes'
import { withData } from './internal/with-data'
import type { WpAsyncData } from './internal/with-data'

/** A post is its id in the content store, unless this route alone may show it so. */
type StoredRoute = Omit<WpRoute, 'posts'> & { posts: (number | WpPost)[] }

/** An answer that had waited longer for its navigation is shown, and then checked. */
const TRUSTED_MS = 1000

/** The current path, spelled during hydration as the server spelled it, so that its data is found. */
function useCurrentPath(): Readonly<Ref<string>> {
  const route = useRoute()
  // On the server, the route has been through h3's decoding, which turns `%3F` into a query.
  const sent = import.meta.server ? useRequestEvent()?.node.req.originalUrl?.slice(useRuntimeConfig().app.baseURL.length - 1) : undefined
  const first = pagePath(sent ?? route.fullPath)
  const rendered = useState('wp-rendered-path', () => first)
  const spelled = useNuxtApp().isHydrating ? rendered.value : first
  return computed(() => import.meta.server || pagePath(route.fullPath) === first ? spelled : pagePath(route.fullPath))
}

/**
 * What WordPress says the current URL is: its status, templates, title, posts and paging.
 * Each navigation asks again, so an open tab never keeps an old answer.
 *
 * @example
 * const { data: route, error } = await useWpRoute()
 */
export function useWpRoute(): Promise<WpAsyncData<WpRoute>> {
  const [routes, content, path] = [useWpRouteStore(), useWpContentStore(), useCurrentPath()]

  function store({ route, askedAt }: Resolved): StoredRoute {
    routes.remember({ route, askedAt })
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
  if (import.meta.client && useNuxtApp().isHydrating && data.value) routes.remember({ route: data.value, askedAt: Date.now() })
  return withData(request, data)
}
