import type { Ref } from 'vue'
import { pagePath } from '../../shared/page-path'

/** The current path, spelled during hydration as the server spelled it, so that its data is found. */
export function useCurrentPath(): Readonly<Ref<string>> {
  const route = useRoute()
  // On the server, the route has been through h3's decoding, which turns `%3F` into a query.
  const sent = import.meta.server ? useRequestEvent()?.node.req.originalUrl?.slice(useRuntimeConfig().app.baseURL.length - 1) : undefined
  const first = pagePath(sent ?? route.fullPath)
  const rendered = useState('wp-rendered-path', () => first)
  const spelled = useNuxtApp().isHydrating ? rendered.value : first
  return computed(() => import.meta.server || pagePath(route.fullPath) === first ? spelled : pagePath(route.fullPath))
}
