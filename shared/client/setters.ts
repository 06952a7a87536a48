import { WpError } from './error'
import { camelCase } from './pattern'
import type { WpRequest } from './types/request'

export type Setter = (this: WpRequest, ...values: never[]) => unknown

/** WordPress wants a date with a time, and reads one without a zone in the site's own. */
function toDateTime(value: unknown): unknown {
  // On a plugin's route, `after` may be a cursor.
  const isPartial = typeof value === 'string' && /\b\d{4}[-/]|[ /]\d{4}\b/.test(value) && !/^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d/.test(value)
  return (isPartial && new Date(value).toJSON()) || value
}

/** `per_page` is set by `perPage`, and `tags_exclude` by `excludeTags`. */
export function setterName(param: string): string {
  return camelCase(param.replace(/^(.+)_exclude$/, 'exclude_$1'))
}

export function paramSetters(params: readonly string[]): Record<string, Setter> {
  return Object.fromEntries(params.flatMap((param) => {
    function setter(this: WpRequest, value: unknown): WpRequest {
      return this.param(param, /^(?:modified_)?(?:before|after)$/.test(param) ? toDateTime(value) : value)
    }
    return [[param, setter], [setterName(param), setter]]
  }))
}

export const COMMON_PARAMS = ['context', 'page', 'per_page', 'offset', 'order', 'orderby', 'search', 'include', 'exclude', 'slug']

export const commonSetters: Record<string, Setter> = {
  ...paramSetters(COMMON_PARAMS),
  slug(slug: unknown) {
    if (String(slug) === '') throw new WpError('platen_empty_slug', 'WordPress answers an empty slug with every item. Check the value before calling .slug().')
    return this.param('slug', slug)
  },
  edit() {
    return this.param('context', 'edit')
  },
  embed(...relations: (string | string[])[]) {
    return this.param('_embed', relations.flat().join() || true)
  },
  fields(...names: (string | string[])[]) {
    return this.param('_fields', names.flat().join())
  },
}
