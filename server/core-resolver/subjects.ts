// What an address can turn out to mean.
import type { RestResolve } from '../../shared/rest'
import { spellings } from './address'
import type { Catalog, CorePost, CoreTerm, Kind } from './catalog'
import type { Query } from './core-api'

export interface PostSubject {
  post: CorePost
  /** The page of the post, where the path has it. */
  page?: number
}

export interface ListSubject {
  /** The path of its first page. */
  link: string
  types: Kind[]
  filter: Query
  templates: string[]
  heading: RestResolve['heading']
  search?: string
  term?: [Kind, CoreTerm]
  /** The list of posts, which puts sticky ones first. */
  isHome?: boolean
  /** Without posts it is a 404, where a category would be an empty page. */
  needsPosts?: boolean
  /** WordPress answers it under any spelling, with no redirect. */
  isLoose?: boolean
}

export type Subject = PostSubject | ListSubject

const FORMATS = ['aside', 'audio', 'chat', 'gallery', 'image', 'link', 'quote', 'status', 'video']

const escape = (text: string): string => text.replace(/[&<>"]/g, character => `&#${character.charCodeAt(0)};`)
const posts = ({ types }: Catalog): Kind[] => types.filter(type => type.slug === 'post')

export function home(catalog: Catalog, page?: CorePost): ListSubject {
  return {
    link: page ? catalog.local(page.link) : '/',
    types: posts(catalog),
    filter: {},
    templates: page ? ['home'] : ['front-page', 'home'],
    heading: page ? { label: '', title: page.title?.rendered ?? '', description: '' } : null,
    isHome: true,
  }
}

export function search({ types, t }: Catalog, text: string, type: string | null): ListSubject {
  const only = types.filter(({ slug }) => slug === type && slug !== 'attachment')
  return {
    link: `/?${new URLSearchParams({ s: text, ...only[0] && { post_type: only[0].slug } })}`,
    types,
    filter: { search: text, ...only[0] && { subtype: only[0].slug } },
    templates: ['search'],
    heading: { label: t('Search'), title: escape(text), description: '' },
    search: text,
    isLoose: true,
  }
}

export function termArchive(catalog: Catalog, taxonomy: Kind, term: CoreTerm): ListSubject {
  const { slug, rest_base: base } = taxonomy
  const own = { category: 'category', post_tag: 'tag' }[slug]
  const named = spellings(term.slug).map(name => `${own ?? `taxonomy-${slug}`}-${name}`)
  return {
    link: catalog.local(term.link),
    types: own ? posts(catalog) : catalog.types.filter(type => taxonomy.types?.includes(type.slug)),
    // Unlike the theme, core leaves out the posts of a term's children unless it is asked.
    filter: taxonomy.hierarchical ? { [`${base}[terms]`]: term.id, [`${base}[include_children]`]: 'true' } : { [base]: term.id },
    templates: [...named, ...own ? [`${own}-${term.id}`, own] : [`taxonomy-${slug}`, 'taxonomy'], 'archive'],
    heading: { label: { category: catalog.t('Category'), post_tag: catalog.t('Tag') }[slug] ?? taxonomy.name, title: term.name, description: term.description ?? '' },
    term: [taxonomy, term],
  }
}

export function authorArchive(catalog: Catalog, { id, slug, name, link, description = '' }: CoreTerm): ListSubject {
  return {
    link: catalog.local(link),
    types: posts(catalog),
    filter: { author: id },
    templates: [`author-${slug}`, `author-${id}`, 'author', 'archive'],
    heading: { label: catalog.t('Author'), title: name, description },
  }
}

export function typeArchive({ t }: Catalog, type: Kind, link: string): ListSubject {
  return { link, types: [type], filter: {}, templates: [`archive-${type.slug}`, 'archive'], heading: { label: t('Archives'), title: type.name, description: '' } }
}

export function formatArchive(catalog: Catalog, format: string): ListSubject | undefined {
  if (!FORMATS.includes(format)) return undefined
  const { isPlain, slashed, front } = catalog.permalinks
  return {
    link: isPlain ? `/?post_format=${format}` : slashed(`${front}/type/${format}`),
    types: posts(catalog),
    filter: { format },
    templates: [`taxonomy-post_format-post-format-${format}`, 'taxonomy-post_format', 'taxonomy', 'archive'],
    heading: { label: catalog.t('Archives'), title: catalog.t(format[0]!.toUpperCase() + format.slice(1)), description: '' },
    needsPosts: true,
  }
}

/** `parts` are a year, perhaps its month, and perhaps that month's day. */
export function dateArchive(catalog: Catalog, parts: number[]): ListSubject | undefined {
  const [year = 0, month = 1, day = 1] = parts
  const start = new Date(Date.UTC(year, month - 1, day))
  if (year < 1001 || year > 9998 || start.getUTCMonth() !== month - 1 || start.getUTCDate() !== day || start.getUTCFullYear() !== year) return undefined

  const end = Date.UTC(year + Number(parts.length === 1), month - 1 + Number(parts.length === 2), day + Number(parts.length === 3))
  // With no zone, core reads these as the site's own time. Both bounds are exclusive.
  const localTime = (time: number): string => new Date(time).toISOString().slice(0, 19)
  const digits = parts.map(part => String(part).padStart(2, '0'))
  const { isPlain, slashed, dateBase } = catalog.permalinks
  const title = start.toLocaleDateString(catalog.theme.language, { timeZone: 'UTC', year: 'numeric', month: parts[1] ? 'long' : undefined, day: parts[2] ? 'numeric' : undefined })
  return {
    link: isPlain ? `/?m=${digits.join('')}` : slashed(`${dateBase}/${digits.join('/')}`),
    types: posts(catalog),
    filter: { after: localTime(start.getTime() - 1000), before: localTime(end) },
    templates: ['date', 'archive'],
    heading: { label: catalog.t(['Year', 'Month', 'Day'][parts.length - 1]!), title, description: '' },
    needsPosts: true,
  }
}
