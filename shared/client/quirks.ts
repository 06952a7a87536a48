import { parseList } from './query'
import type { Params } from './query'
import type { Target } from './transport'

function asksForPostSlugs({ route, params }: Target): boolean {
  return route === '/wp/v2/posts' && parseList(params.slug).length > 0
}

/** WordPress builds embeds from `_links`, and filters `_embedded` out like any other field. */
export function withNeededFields(target: Target): Params {
  const { params } = target
  const fields = parseList(params._fields)
  const needed = [...'_embed' in params ? ['_links', '_embedded'] : [], ...asksForPostSlugs(target) ? ['slug'] : []]
  return fields.length > 0 ? { ...params, _fields: [...new Set([...fields, ...needed])].join() } : params
}

/** WordPress matches a slug whatever its case, accents and encoding, and stores it percent-encoded. */
function simplify(slug: string): string {
  return new URLSearchParams(`s=${slug}`).get('s')!.toLowerCase().normalize('NFD').replace(/[^\p{L}\p{N}\p{So}_-]/gu, '')
}

/** WordPress 6.8 puts the sticky posts ahead of those that `slug` asks for. */
export function withoutStrayStickies(target: Target, items: unknown[]): unknown[] {
  if (!asksForPostSlugs(target)) return items
  const asked = parseList(target.params.slug).map(simplify)
  return (items as { slug?: string, sticky?: boolean }[]).filter(({ slug, sticky }) => sticky === false || !slug || asked.includes(simplify(slug)))
}
