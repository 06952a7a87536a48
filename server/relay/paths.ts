// Which URLs are a visitor's own request, whoever asks.
import { splitAt, splitQuery } from '../../shared/percent-encoding'
import { VISITOR_SCRIPT } from '../wordpress/site-urls'

/** Scripts may name these with WordPress's folder. */
const SCRIPT = new RegExp(String.raw`^(?:/[\w-]+)*?(${VISITOR_SCRIPT.source})$`)
const REST = /^(?:\/[\w-]+|\/index\.php)*?(\/wp-json(?:\/.*)?)$/

/** The parameters that only choose a page: WordPress's public query variables, a Query block's, a language, and Platen's own. */
const CHOOSES = new Set(`m p posts w cat withcomments withoutcomments s search exact sentence calendar page paged more author order orderby year monthnum day
  hour minute second name category_name tag feed author_name pagename page_id attachment attachment_id subpost subpost_id robots taxonomy term cpage post_type
  sitemap sitemap-subtype sitemap-stylesheet post_format cst replytocom lang contentType`.split(/\s+/))

/** The script of WordPress's that a path names, below its folder. */
export const scriptOf = (path: string): string | undefined => SCRIPT.exec(splitAt(path, '?')[0])?.[1]

/** A call to the REST API without WordPress's folder. Any other path stays. */
export function withoutFolder(path: string): string {
  const [pathname, query] = splitAt(path, '?')
  const rest = REST.exec(pathname)?.[1]
  return rest ? rest + (query && `?${query}`) : path
}

/** Whether a URL may tell a plugin to do something, as `?add-to-cart=5` does. To ask for it as nobody would do that for nobody. */
export function mayAct(path: string): boolean {
  const [pathname, query] = splitAt(path, '?')
  return SCRIPT.test(pathname) || REST.test(pathname) || splitQuery(query).some(([name]) => !CHOOSES.has(name) && !/^query-(?:\d+-)?page$/.test(name))
}

/** Whether a URL is a plugin's even where the site has a page of its own: a call, or a parameter on the home page, where plugins look for theirs. */
export const isAlwaysForWordPress = (path: string): boolean => /^\/\?|wp-/.test(path) && mayAct(/^\/\?/.test(path) ? path : splitAt(path, '?')[0])

/** An editor's preview carries its own key, and takes no cookie. */
export const isForEditor = (path: string): boolean => splitQuery(splitAt(path, '?')[1]).some(([name]) => name === 'platen_preview' || name === 'preview')
