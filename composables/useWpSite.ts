import type { WpSite } from '../shared/content'
import { useWpRouteStore } from '../stores/routes'
import { useWpSiteStore } from '../stores/site'
import { useCurrentPath } from './internal/current-path'
import { withData } from './internal/with-data'
import type { WpAsyncData } from './internal/with-data'

/**
 * The site's name, language and menus.
 *
 * @example
 * const { data: site } = await useWpSite()
 */
export function useWpSite(): Promise<WpAsyncData<WpSite>> {
  const store = useWpSiteStore()
  const first = import.meta.server ? { routes: useWpRouteStore(), path: useCurrentPath().value, isWordPress: useRoute().meta.isWordPress } : undefined

  /** The layout is rendered ahead of its page, and has to be in that page's language. */
  async function load(): Promise<true> {
    const site = await store.load()
    if (!import.meta.server || !first || !site.languages) return true
    const resolved = first.isWordPress ? await first.routes.resolve(first.path).catch(() => undefined) : undefined
    store.show(resolved?.site ?? await store.forOwnPage(first.path))
    return true
  }

  const request = useAsyncData('wp-site', load, { dedupe: 'defer' })
  // Should this fail, the old data still serves.
  const refresh = (): Promise<void> => store.follow('unknown')
  return withData(request, computed(() => store.site)).then(state => ({ ...state, refresh }))
}
