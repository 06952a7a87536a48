import { parseFragment, serialize } from 'parse5'
import type { RestStyles } from '../../shared/rest'
import { spellings } from './address'
import { answer, documentTitle, head } from './answers'
import type { Resolved } from './answers'
import type { Catalog, CorePost } from './catalog'
import { commentsOf } from './comments'
import { toItem } from './items'
import { relativesOf } from './relatives'

/** The rules that WordPress generates for each layout are not in the REST API. These are their defaults. */
const LAYOUT_CSS = '.is-layout-flex{display:flex;flex-wrap:wrap;align-items:center;gap:.5em}.is-layout-flex.is-vertical{flex-direction:column;align-items:flex-start}'
  + '.is-layout-grid{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(12rem,100%),1fr));gap:.5em}'
  + '.is-layout-flex>*,.is-layout-grid>*{margin:0}.wp-block-columns.is-layout-flex{gap:2em}'

/** Core renders every page of a post at once, and leaves the breaks in. */
export function pagesOf({ id, content }: CorePost): string[] {
  const html = content?.rendered.replace(/<!--more.*?-->/, `<span id="more-${id}"></span>`) ?? ''
  const pages = html.split(/<p>\s*<!--nextpage-->\s*<\/p>|<!--nextpage-->/).filter((page, at) => at > 0 || page.trim())
  // A break inside an element would leave it open.
  return pages.length > 1 ? pages.map(page => serialize(parseFragment(page))) : [html]
}

function stylesOf({ index }: Catalog, html: string): RestStyles {
  return {
    css: /\bis-layout-(?:flex|grid)\b/.test(html) ? LAYOUT_CSS : '',
    stylesheets: /\bwp-block-(?!paragraph|heading|list\b)/.test(html) ? [`${index.url}/wp-includes/css/dist/block-library/style.min.css`] : [],
  }
}

function templatesOf({ id, type, slug, format, template }: CorePost, isFront: boolean): string[] {
  const chosen = template ? [template.replace(/^.*\/|\.(?:php|html)$/g, '')] : []
  const formatted = format && format !== 'standard' ? [`single-format-${format}`] : []
  const named = spellings(slug).map(name => type === 'page' ? `page-${name}` : `single-${type}-${name}`)
  const own = [...named, ...type === 'page' ? [`page-${id}`, 'page'] : [...formatted, `single-${type}`, 'single']]
  return [...isFront ? ['front-page'] : [], ...chosen, ...own, 'singular', 'index']
}

/** Answers one of the `pages` of a post. */
export async function describePost(catalog: Catalog, post: CorePost, pages: string[], page: number): Promise<Resolved> {
  const { index, permalinks, local } = catalog
  const [item, relatives, comments] = await Promise.all([toItem(catalog, post), relativesOf(catalog, post), commentsOf(catalog, post)])
  const pathOf = (number: number): string => permalinks.paged(local(post.link), number, true)
  const links = pages.length > 1 ? pages.map((_, at) => index.home + pathOf(at + 1)) : []
  const html = pages[page - 1]!
  const isFront = post.id === catalog.frontPageId
  return answer({
    templates: templatesOf(post, isFront),
    title: documentTitle(catalog, isFront ? undefined : post.title?.rendered ?? '', page),
    page,
    previous: links[page - 2] ?? null,
    next: links[page] ?? null,
    items: [{
      ...item,
      content: { rendered: html, protected: post.content?.protected ?? false },
      platen: { ...item.platen!, ...stylesOf(catalog, html), pages: links },
    }],
    head: head(catalog, pathOf(page)),
    relatives,
    comments,
  }, 1, 1)
}
