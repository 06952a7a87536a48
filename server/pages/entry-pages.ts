import { localLink } from '../../shared/links'
import { pagePath } from '../../shared/page-path'
import { PLUGIN_NAMESPACE, RESOLVE_ROUTE, SITE_ROUTE } from '../../shared/rest'
import type { RestMenuItem, RestResolve, RestSite } from '../../shared/rest'
import type { ReadRest } from '../wordpress/rest-cache'
import { parseRestTarget } from '../wordpress/rest-target'

const linksOf = (items: RestMenuItem[]): string[] => items.flatMap(({ url, children }) => [url, ...linksOf(children)])

/** The paths of the home page, its posts, and the pages in the menus. */
export async function readEntryPages(readRest: ReadRest): Promise<string[]> {
  const read = async <T>(url: string): Promise<T> => JSON.parse(String((await readRest(parseRestTarget(url, [PLUGIN_NAMESPACE]))).response.identity.body))
  const site = await read<RestSite>(SITE_ROUTE)
  const home = await read<RestResolve>(`${RESOLVE_ROUTE}?path=/`)

  const links = [...home.items.map(item => item.link), ...Object.values(site.menus).flatMap(linksOf)].map(link => localLink(link, site))
  return ['/', ...links.filter(link => /^\/(?!\/|api\/)/.test(link)).map(pagePath)]
}
