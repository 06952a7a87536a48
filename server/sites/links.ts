import { isBackEnd } from '../../shared/links'
import type { Site, SiteTable } from './table'

/** In HTML, or in JSON at any depth of escaping. One that is a parameter of another URL is encoded, and stays. */
const URLS = /https?:(?<slash>\\*\/)\k<slash>(?<host>[\w.-]+(?::\d+)?)(?![\w@])(?<path>(?:\k<slash>[\w.~+@%-]*)*)(?<rest>\?rest_route)?/gi

/** The same, for an anchor whose link names no host. */
const BARE_LINKS = /(?<start><a(?=[\s\\])[^<>]*?(?<=\s|\\[nrt])href=\\*["'])(?=(?<slash>\\*\/)(?!\k<slash>))(?<path>(?:\k<slash>[\w.~+@%-]*)+)(?<rest>\?rest_route)?/gi

const FILE = /\.(?!(?:html?|php|xml)$)[a-z\d]{2,5}$/i

/** Points the links to the other sites' pages at their places on the front end. A site's own links are the app's to move. */
export function moveOtherSites(text: string, own: Site, table: SiteTable): string {
  function move(slash: string, host: string, path: string): string | undefined {
    const [site, rest = ''] = table.ofLink(host, path.replaceAll(slash, '/')) ?? []
    const stays = !site?.front || site.scope.key === own.scope.key || isBackEnd(rest, true) || FILE.test(rest)
    return stays ? undefined : (site.front + rest).replaceAll('/', () => slash)
  }

  const moved = text.replace(URLS, (url, slash: string, host: string, path: string, isRest: string | undefined) => (!isRest && move(slash, host, path)) || url)
  // From a site in a folder, such a link may lead out of it.
  const { host, pathname } = new URL(own.home)
  return pathname === '/'
    ? moved
    : moved.replace(BARE_LINKS, (link, start: string, slash: string, path: string, isRest: string | undefined) => {
        const url = !isRest && move(slash, host, path)
        return url ? start + url : link
      })
}
