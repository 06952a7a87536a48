import type { MaybeRefOrGetter } from 'vue'
import type { WpPost } from '../shared/content'
import { useWpContentStore } from '../stores/content'
import { useWpLookupStore } from '../stores/lookups'
import { useLookup } from './internal/lookup'
import { withData } from './internal/with-data'
import type { WpAsyncData } from './internal/with-data'

/**
 * One post of any type, in full. A number is its id, and a string its slug or a page's path. `lang` is a language's code.
 *
 * @example
 * const { data: page, error } = await useWpPost('page', 'about')
 */
export function useWpPost<Fields = unknown>(
  type: MaybeRefOrGetter<string>,
  idOrSlug: MaybeRefOrGetter<number | string | null | undefined>,
  options: { lang?: MaybeRefOrGetter<string | undefined> } = {},
): Promise<WpAsyncData<WpPost & Fields>> {
  const content = useWpContentStore()
  const lookups = useWpLookupStore()
  const lookup = useLookup(
    'post',
    () => toValue(idOrSlug) == null ? undefined : JSON.stringify([toValue(type), toValue(idOrSlug), toValue(options.lang) ?? []].flat()),
    subject => lookups.find(...JSON.parse(subject) as [string, number | string, string?]),
  )
  const found = lookup.data
  content.hold(() => typeof found.value === 'number' ? [found.value] : [])
  return withData(lookup, computed(() => (typeof found.value === 'number' ? content.post(found.value) : found.value) as WpPost & Fields | undefined))
}
