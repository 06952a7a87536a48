// Core's items in the `view` context. What only the `edit` context has is optional.

export interface WpRestText {
  rendered: string
  raw?: string
  protected?: boolean
}

export interface WpRestLinks {
  _links?: Record<string, { href: string, embeddable?: boolean }[]>
  /** An embed that the reader may not see is an error object, so no field is certain. */
  _embedded?: {
    'author'?: Partial<WpRestUser>[]
    'wp:featuredmedia'?: Partial<WpRestMedia>[]
    'wp:term'?: Partial<WpRestTerm>[][]
    'replies'?: Partial<WpRestComment>[][]
    [relation: string]: unknown[] | undefined
  }
}

interface Stored extends WpRestLinks {
  id: number
  meta?: Record<string, unknown>
}

interface Dated extends Stored {
  slug: string
  date: string
  date_gmt: string
  modified: string
  modified_gmt: string
  guid: WpRestText
  title: WpRestText
}

interface Published extends Dated {
  type: string
  status: string
  link: string
  author: number
  featured_media: number
  comment_status: 'open' | 'closed'
  ping_status: 'open' | 'closed'
  template: string
}

interface Written {
  content: WpRestText
  excerpt: WpRestText
}

export interface WpRestPost extends Published, Written {
  sticky: boolean
  format: string
  categories: number[]
  tags: number[]
}

export interface WpRestPage extends Published, Written {
  parent: number
  menu_order: number
}

export interface WpRestRevision extends Dated, Written {
  author: number
  parent: number
}

export interface WpRestBlock extends Omit<Dated, 'title'> {
  status: string
  title: { raw: string }
  content: { raw: string }
}

export interface WpRestMedia extends Published {
  alt_text: string
  caption: WpRestText
  description: WpRestText
  media_type: string
  mime_type: string
  source_url: string
  post: number | null
  media_details: {
    width?: number
    height?: number
    sizes?: Record<string, { source_url: string, width: number, height: number }>
  }
}

interface Named extends Stored {
  name: string
  slug: string
  link: string
  description: string
}

export interface WpRestTerm extends Named {
  taxonomy: string
  count: number
  parent?: number
}

export interface WpRestUser extends Named {
  url: string
  avatar_urls?: Record<string, string>
  username?: string
  email?: string
  roles?: string[]
}

export interface WpRestComment extends Stored {
  post: number
  parent: number
  author: number
  author_name: string
  author_url: string
  author_avatar_urls?: Record<string, string>
  date: string
  date_gmt: string
  content: WpRestText
  link: string
  status: string
  type: string
}

export interface WpRestStatus extends WpRestLinks {
  name: string
  slug: string
  public: boolean
  queryable: boolean
}

interface Registration extends WpRestLinks {
  name: string
  slug: string
  description: string
  hierarchical: boolean
  rest_base: string
  rest_namespace: string
}

export interface WpRestType extends Registration {
  taxonomies: string[]
}

export interface WpRestTaxonomy extends Registration {
  types: string[]
}

export interface WpRestSearchResult extends WpRestLinks {
  id: number | string
  title: string
  url: string
  type: string
  subtype: string
}
