import type { RestMedia, RestMenuItem, RestSite } from '../../shared/rest'
import type { Catalog } from './catalog'
import { inMenuOrder } from './relatives'

/** Core shows menus only to editors, so the header gets the pages. */
export async function describeSite({ api, index, addresses, theme, pages }: Catalog): Promise<RestSite> {
  const logoFields = { _fields: 'id,alt_text,source_url,media_details' }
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
    logo: index.site_logo ? await api.find<RestMedia>(`/wp/v2/media/${index.site_logo}`, logoFields) : undefined,
    menus: { 'platen-header': childrenOf(0) },
    widgets: {},
  }
}
