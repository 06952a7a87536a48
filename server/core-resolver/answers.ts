import type { RestResolve } from '../../shared/rest'
import type { Catalog } from './catalog'

/** What the plugin would have sent. */
export interface Made<Body = unknown> {
  body: Body
  headers?: Record<string, string>
}

export type Resolved = Made<RestResolve>

export function answer(fields: Partial<RestResolve>, total = 0, totalPages = 0): Resolved {
  return {
    body: { status: 200, redirect: null, templates: [], title: '', heading: null, page: 1, previous: null, next: null, items: [], ...fields },
    headers: { 'x-wp-total': String(total), 'x-wp-totalpages': String(totalPages) },
  }
}

/** As `wp_get_document_title()` has it. The front page has no `name`. */
export function documentTitle({ index, t }: Catalog, name: string | undefined, page = 1): string {
  const number = page > 1 && t('Page {page}', { page })
  return (name === undefined ? [index.name, number, index.description] : [name, number, index.name]).filter(Boolean).join(' &#8211; ')
}

export function notFound(catalog: Catalog): Resolved {
  return answer({ status: 404, templates: ['404', 'index'], title: documentTitle(catalog, catalog.t('Page not found')) })
}

export function redirect(to: string, status = 301): Resolved {
  return answer({ status, redirect: to })
}

export function fileRedirect(to: string, status: number): Resolved {
  return answer({ status, redirect: to, is_file: true })
}

export function head({ index, permalinks, theme, t }: Catalog, path: string, isIndexed = true): RestResolve['head'] {
  return {
    canonical: index.home + path,
    robots: isIndexed ? 'max-image-preview:large' : 'noindex, follow',
    feeds: theme.answers ? [{ title: `${index.name} &raquo; ${t('Feed')}`, url: index.home + permalinks.feed }] : [],
  }
}
