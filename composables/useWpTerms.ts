import type { MaybeRefOrGetter } from 'vue'
import { clean } from '../shared/clean'
import type { WpFullTerm } from '../shared/content'
import { useWpLookupStore } from '../stores/lookups'
import { useWpSiteStore } from '../stores/site'
import { useLookup } from './internal/lookup'
import { withData } from './internal/with-data'
import type { WpAsyncData } from './internal/with-data'
import { useWp } from './useWp'

/**
 * Every term of a taxonomy, or those that match some of the REST API's parameters.
 *
 * @example
 * const { data: categories } = await useWpTerms('category', { hide_empty: true })
 */
export function useWpTerms(taxonomy: MaybeRefOrGetter<string>, params: MaybeRefOrGetter<Record<string, unknown>> = {}): Promise<WpAsyncData<WpFullTerm[]>> {
  const [wp, lookups, site] = [useWp(), useWpLookupStore(), useWpSiteStore()]
  const lookup = useLookup('terms', () => JSON.stringify([toValue(taxonomy), toValue(params)]), async (subject) => {
    const [name, filters] = JSON.parse(subject) as [string, Record<string, unknown>]
    const [terms, { addresses }] = await Promise.all([wp.route(await lookups.routeOf('taxonomies', name)).param(filters).all(), site.load()])
    return clean(terms, addresses) as WpFullTerm[]
  })
  return withData(lookup, computed(() => lookup.data.value))
}
