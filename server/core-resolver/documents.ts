import { isOutageStatus, Outage } from '../base/outage'
import type { Address } from './address'
import { answer, redirect } from './answers'
import type { Resolved } from './answers'
import type { Catalog } from './catalog'
import type { Visit } from './visit'

const DOCUMENT_PATH = /(?:^|\/)(?:feed(?:\/\w+)?|rss2?|atom|rdf)$|^(?:index\.php\/)?[\w-]*sitemap[\w-]*\.x[ms]l$/
const DOCUMENT_VARIABLES = ['feed', 'sitemap', 'sitemap-stylesheet']
const DOCUMENT_TYPE = /^(?:text\/(?:plain|xml|xsl)|application\/(?:(?:rss|atom|rdf|xslt)\+)?xml)\b/i

/** These would reach a file, a script or the REST API, and not a feed. */
const NOT_A_PAGE = /(?:^|\/)(?:\.|%2e|wp-(?:admin|content|includes|json)(?:\/|$))|(?<!^index)\.php|%2f|%5c|\\/

/** A feed, a sitemap or robots.txt, from WordPress's own address. Undefined when the path is none, or WordPress has none. */
export async function findDocument({ index }: Catalog, visit: Visit, url: string, { path, segments, query }: Address): Promise<Resolved | undefined> {
  const key = segments.join('/')
  const isRobots = path === '/robots.txt'
  if (!(isRobots || DOCUMENT_PATH.test(key) || DOCUMENT_VARIABLES.some(name => query.has(name))) || NOT_A_PAGE.test(key)) return undefined

  // WordPress has no rule for robots.txt under plain permalinks or in a subdirectory.
  const { status, type, location, body } = await visit(isRobots ? '/?robots=1' : url)
  if (isOutageStatus(status)) throw new Outage(`answered ${status}`, `It was asked for ${path}. See its PHP error log.`)
  // XML allows nothing ahead of its declaration, and plugins often print a blank line.
  if (status === 200 && DOCUMENT_TYPE.test(type)) return answer({ document: { type, body: body.trimStart() } })
  // A headless site sends the visit on to the front end, which is who is asking.
  if (!location || location.endsWith(url) || status < 300 || status >= 400) return undefined
  return redirect(location.startsWith('/') ? index.home + location : location, status)
}
