import type { WpClient } from '../shared/client'
import { useRestClient } from '../stores/internal/rest-client'

/**
 * The REST client. Its anonymous reads go through the cache. With `.auth(…)` it goes to WordPress itself.
 *
 * @example
 * const posts = await useWp().posts().perPage(3)
 */
export function useWp(): WpClient {
  return useRestClient()
}
