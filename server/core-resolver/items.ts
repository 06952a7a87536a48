import type { RestMedia, RestPost, RestTerm } from '../../shared/rest'
import type { Catalog, CorePost, Kind } from './catalog'
import type { Query } from './core-api'

export const EMBEDS = 'author,wp:featuredmedia,wp:term'

const MAX_TERMS = 500

/** What a list shows of a post. Without `_links`, core embeds nothing. */
export function listFields({ taxonomies }: Catalog): Query {
  const own = 'id,type,slug,link,date,date_gmt,modified,modified_gmt,title,excerpt,author,featured_media,parent,sticky,format,_links,_embedded'
  return { _embed: EMBEDS, _fields: [own, ...taxonomies.map(taxonomy => taxonomy.rest_base)].join() }
}

export function dateText({ theme }: Catalog, localTime: string): string {
  return new Date(`${localTime}Z`).toLocaleDateString(theme.language, { dateStyle: 'long', timeZone: 'UTC' })
}

/** Some versions embed only the first ten. */
async function termsOf({ api }: Catalog, post: CorePost, { slug, rest_base, route }: Kind): Promise<RestTerm[]> {
  const ids = post[rest_base]
  const embedded = post._embedded?.['wp:term']?.flat().filter(term => term.taxonomy === slug) ?? []
  const isCut = Array.isArray(ids) && ids.length > embedded.length
  const terms = isCut ? (await api.first<RestTerm>(MAX_TERMS, route, { post: post.id, _fields: 'id,name,slug,link,taxonomy' })).items : embedded
  return terms.map(({ id, name, slug, link, taxonomy }) => ({ id, name, slug, link, taxonomy }))
}

/** An image that was uploaded to a draft is forbidden as media, but the post's oEmbed has it. */
async function imageOf({ api }: Catalog, post: CorePost): Promise<RestMedia[]> {
  const [image] = post._embedded?.['wp:featuredmedia'] ?? []
  if (image?.source_url) return [{ id: image.id, alt_text: image.alt_text, source_url: image.source_url, media_details: image.media_details }]
  if (!post.featured_media) return []

  const card = await api.find<{ thumbnail_url?: string, thumbnail_width?: number, thumbnail_height?: number }>('/oembed/1.0/embed', { url: post.link })
  if (!card?.thumbnail_url) return []
  return [{ id: post.featured_media, alt_text: '', source_url: card.thumbnail_url, media_details: { width: card.thumbnail_width, height: card.thumbnail_height } }]
}

/** A post as the plugin gives it. Core puts an error in the place of whatever it will not embed. */
export async function toItem(catalog: Catalog, post: CorePost): Promise<RestPost> {
  const { _links, ...fields } = post
  const [image, terms] = await Promise.all([imageOf(catalog, post), Promise.all(catalog.taxonomies.map(taxonomy => termsOf(catalog, post, taxonomy)))])
  const authors = post._embedded?.author?.filter(author => author.link) ?? []
  return {
    ...fields,
    platen: { date: dateText(catalog, post.date) },
    _embedded: { 'author': authors.map(({ id, name, slug, link }) => ({ id, name, slug, link })), 'wp:featuredmedia': image, 'wp:term': terms },
  }
}
