import { isBackEnd } from '../../shared/links'
import type { Site, SiteTable } from './table'

/** In HTML, or in JSON at any depth of escaping. One that is a parameter of another URL is encoded, and stays. */
const URLS = /https?:(?<slash>\\*\/)\k<slash>(?<host>[\w.-]+(?::\d+)?)(?![\w@])(?<path>(?:\k<slash>[\w.~+@%-]*)*)(?<rest>\?rest_route)?/gi

const FILE = /\.(?!(?:html?|php|xml)$)[a-z\d]{2,5}$/i

/** Points the links to the other sites' pages at their places on the front end. A site's own links are the app's to move. */
export function moveOtherSites(text: string, own: Site, table: SiteTable): string {
  return text.replace(URLS, (url, slash: string, host: string, path: string, isRest: string | undefined) => {
    const [site, rest = ''] = table.ofLink(host, path.replaceAll(slash, '/')) ?? []
    const stays = !site?.front || site.scope.key === own.scope.key || isRest || isBackEnd(rest, true) || FILE.test(rest)
    return stays ? url : (site.front + rest).replaceAll('/', () => slash)
  })
}
