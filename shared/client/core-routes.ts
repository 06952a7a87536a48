import type { Patterns } from './resource'

const ID = '(?P<id>\\d+)'
const PARENT = '(?P<parent>\\d+)'
const DATED = ['after', 'before', 'author', 'author_exclude', 'status']
const POST = [...DATED, 'modified_after', 'modified_before', 'search_columns']
const CHILD = ['parent', 'parent_exclude']

function collection(base: string, filters: string[], itemParams: string[] = []): Patterns {
  return { [base]: filters, [`${base}/${ID}`]: itemParams }
}

function postType(base: string, filters: string[]): Patterns {
  return {
    ...collection(base, [...POST, ...filters], ['password']),
    ...collection(`${base}/${PARENT}/revisions`, []),
    [`${base}/${ID}/autosaves`]: [],
    [`${base}/${PARENT}/autosaves/${ID}`]: [],
  }
}

function dictionary(base: string, key: string, filters: string[] = []): Patterns {
  return { [base]: filters, [`${base}/(?P<${key}>[\\w-]+)`]: [] }
}

/** The part of `wp/v2` that a site's content is in. `types/core-routes.ts` has its types. */
export function corePatterns(): Patterns {
  return {
    ...postType('/posts', ['categories', 'categories_exclude', 'tags', 'tags_exclude', 'tax_relation', 'sticky']),
    ...postType('/pages', [...CHILD, 'menu_order']),
    ...postType('/blocks', []),
    ...collection('/media', [...POST, ...CHILD, 'media_type', 'mime_type']),
    ...collection('/categories', ['hide_empty', 'post', 'parent']),
    ...collection('/tags', ['hide_empty', 'post']),
    ...collection('/comments', [...DATED, ...CHILD, 'post', 'type', 'password']),
    ...collection('/users', ['roles', 'who']),
    '/users/me': [],
    ...dictionary('/types', 'type'),
    ...dictionary('/statuses', 'status'),
    ...dictionary('/taxonomies', 'taxonomy', ['type']),
    '/search': ['type', 'subtype'],
    '/settings': [],
  }
}
