import type { RestMenuItem, RestSite } from '../../shared/rest'
import type { Catalog } from './catalog'
import { inMenuOrder } from './relatives'

/** Core shows menus only to editors, so the header gets the pages. */
export function describeSite({ index, addresses, theme, pages }: Catalog): RestSite {
  const titled = inMenuOrder(pages).filter(page => page.title?.rendered)
  const childrenOf = (parent: number): RestMenuItem[] => titled.filter(page => page.parent === parent)
    .map(({ id, title, link }) => ({ id, title: title!.rendered, url: link, target: '', children: childrenOf(id) }))
  return {
    name: index.name,
    description: index.description,
    language: theme.language,
    direction: theme.direction,
    ...addresses,
    icon: index.site_icon_url,
    menus: { 'platen-header': childrenOf(0) },
    widgets: {},
  }
}
