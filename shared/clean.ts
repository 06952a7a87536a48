// The clean shape of whatever a query brings that is not a whole post.
import type { WpAddresses, WpPost } from './content'
import { localHtml } from './html/local'
import { localLink } from './links'
import type { CORE_POST_FIELDS } from './normalize'
import type { RestPost } from './rest'
import { toText } from './text'

/** Core's fields with an underscore. Any other such name is the site's, and stays as it is. */
const SNAKE_CASE = [
  'alt_text',
  'author_avatar_urls',
  'author_name',
  'author_url',
  'avatar_urls',
  'class_list',
  'comment_status',
  'date_gmt',
  'featured_media',
  'has_archive',
  'media_details',
  'media_type',
  'menu_order',
  'mime_type',
  'modified_gmt',
  'ping_status',
  'rest_base',
  'rest_namespace',
  'source_url',
] as const

const TEXT = new Set(['name', 'title', 'excerpt', 'caption', 'description', 'author_name', 'alt_text', 'guid'])

type Camel<Name> = Name extends `${infer Head}_${infer Tail}` ? `${Head}${Capitalize<Camel<Tail>>}` : Name
type CleanName<Name> = Name extends '_links' | '_embedded' ? never : Name extends 'content' ? 'contentHtml' : Name extends typeof SNAKE_CASE[number] ? Camel<Name> : Name
type Flat<Value> = Value extends { rendered: string } ? string : Value extends { rest_base: string } ? Clean<Value> : Value

/** What components get for a REST answer of type `T`. */
export type Clean<T> = unknown extends T
  ? unknown
  : T extends readonly (infer Item)[]
    ? Clean<Item>[]
    : T extends { source_url: string }
      ? { [Name in keyof T as CleanName<Name>]: Flat<T[Name]> }
      : T extends { id: number, type: string, slug: string, link: string, date: unknown }
        ? WpPost & Omit<T, typeof CORE_POST_FIELDS[number] | keyof WpPost>
        : { [Name in keyof T as CleanName<Name>]: Flat<T[Name]> }

const isRecord = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null && !Array.isArray(value)

export function isPost(value: unknown): value is RestPost {
  return isRecord(value) && typeof value.id === 'number' && !('source_url' in value) && ['type', 'slug', 'link', 'date'].every(name => typeof value[name] === 'string')
}

function cleanField(name: string, given: unknown, addresses: WpAddresses): [string, unknown] {
  const isRendered = isRecord(given) && typeof given.rendered === 'string'
  const value = isRendered ? given.rendered : given
  const key = (SNAKE_CASE as readonly string[]).includes(name) ? name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()) : name
  if (typeof value !== 'string') return [key, value]
  if (name === 'content') return ['contentHtml', localHtml(value, addresses)]
  if (name === 'link' || name === 'url') return [key, localLink(value, addresses)]
  return [key, TEXT.has(name) ? toText(value) : value]
}

/** Drops `_links`, and gives core's fields camelCase names and plain values. A plugin's route keeps its own. */
export function clean(value: unknown, addresses: WpAddresses, isCore = true): unknown {
  if (Array.isArray(value)) return Array.from(value, item => clean(item, addresses, isCore))
  if (!isRecord(value)) return value
  const fields = Object.entries(value).filter(([name]) => name !== '_links' && name !== '_embedded')
  return Object.fromEntries(isCore ? fields.map(([name, field]) => cleanField(name, field, addresses)) : fields)
}
