// A site's data in one language. Only a site that has several loads this.
import type { WpMenuItem, WpRoute, WpSite } from './content'
import { isPath, localLink, replaceLinks } from './links'
import type { RestSite } from './rest'
import { toText } from './text'

/**
 * Gives a site its languages, and points its switchers at a page's translations. Menus and widgets are made once for
 * each language, as for its home page, so a link to another language's home page is taken for a switcher's.
 */
export function withLanguages(site: WpSite, { languages: given = [], detection }: RestSite, route?: Pick<WpRoute, 'path' | 'translations'>): WpSite {
  const local = (url: string): string => localLink(url, site.addresses)
  const languages = given.map(({ code, name, tag, home, url, is_current }) => {
    const translation = is_current ? route?.path : route?.translations?.find(({ language }) => language === code)?.link
    return { code, name: toText(name), tag, home: local(is_current ? home : url || home), link: translation ?? local(url || home), isCurrent: is_current }
  })

  /** The link to the current language's own home page is a switcher's only if it names the language. */
  function switched(link: string, namesLanguage: boolean): string {
    const language = languages[given.findIndex(({ home, url }) => [home, url].some(each => each && local(each) === link))]
    return language && (namesLanguage || !language.isCurrent) ? language.link : link
  }
  const inMenu = (item: WpMenuItem): WpMenuItem => ({ ...item, link: switched(item.link, Boolean(item.hreflang)), children: item.children.map(inMenu) })

  const { base = '' } = site.addresses
  const inHtml = (html: string): string => replaceLinks(html, (href, tag) => {
    const link = switched(isPath(href) ? href.slice(base.length) : href, /\s(?:href)?lang=/i.test(tag))
    return isPath(link) ? base + link : link
  })
  return {
    ...site,
    languages,
    detection,
    menus: Object.fromEntries(Object.entries(site.menus).map(([location, items]) => [location, items.map(inMenu)])),
    widgets: Object.fromEntries(Object.entries(site.widgets).map(([id, area]) => [id, { ...area, html: inHtml(area.html) }])),
  }
}

/** The page that a site's switchers point at. */
export function switchedTo({ languages = [] }: WpSite): Pick<WpRoute, 'path' | 'translations'> {
  return { path: languages.find(({ isCurrent }) => isCurrent)?.link ?? '/', translations: languages.map(({ code, name, link }) => ({ language: code, name, link })) }
}

/** The language whose home page a path is below, or else the first. */
export function languageAt(path: string, { languages = [] }: WpSite): string | undefined {
  const below = languages.filter(({ home }) => path.startsWith(home)).sort((a, b) => b.home.length - a.home.length)
  return (below[0] ?? languages[0])?.code
}
