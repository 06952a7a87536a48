import type { WpPaging } from '../shared/content'
import type { WpAsyncData } from './internal/with-data'
import { useWpRoute } from './useWpRoute'

/**
 * The page number and totals of the current URL, and the links to its neighbours.
 *
 * @example
 * const { data: paging } = await useWpPaging()
 */
export async function useWpPaging(): Promise<WpAsyncData<WpPaging>> {
  const route = await useWpRoute()
  return { ...route, data: computed(() => route.data.value?.paging) }
}
