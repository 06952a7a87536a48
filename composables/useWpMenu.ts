import type { MaybeRefOrGetter } from 'vue'
import type { WpMenuItem } from '../shared/content'
import type { WpAsyncData } from './internal/with-data'
import { useWpSite } from './useWpSite'

/**
 * The items of the menu at a location. One that has no menu has none.
 *
 * @example
 * const { data: items } = await useWpMenu('platen-footer')
 */
export async function useWpMenu(location: MaybeRefOrGetter<string> = 'platen-header'): Promise<WpAsyncData<WpMenuItem[]>> {
  const site = await useWpSite()
  return { ...site, data: computed(() => site.data.value && (site.data.value.menus[toValue(location)] ?? [])) }
}
