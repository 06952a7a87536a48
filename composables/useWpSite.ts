import type { WpSite } from '../shared/content'
import { useWpSiteStore } from '../stores/site'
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
  const request = useAsyncData('wp-site', () => store.load().then(() => true), { dedupe: 'defer' })
  // Should this fail, the old data still serves.
  const refresh = (): Promise<void> => store.follow('unknown')
  return withData(request, computed(() => store.site)).then(state => ({ ...state, refresh }))
}
