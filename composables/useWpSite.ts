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
  return withData(request, computed(() => store.site))
}
