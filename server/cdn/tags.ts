import { createHash } from 'node:crypto'
import { ALL, ANY, familyOf, widenTags } from '../cache/tags'
import type { CdnProvider } from './provider'

/** What the plugin writes, and every provider takes. */
const isPortable = (tag: string): boolean => /^[a-z0-9_:-]{1,201}$/.test(tag)

/** A purge that needs more calls than this purges everything in one. */
const MAX_BATCHES = 10

/** Makes tags fit on one response, beside those in `fixed`. The largest families collapse, and at worst they all become `any`. */
export function fitTags(tags: readonly string[], fixed: string[], { maxTags, maxTagBytes }: Pick<CdnProvider, 'maxTags' | 'maxTagBytes'>): string[] {
  if (tags.includes(ANY) || !tags.every(isPortable)) return [...fixed, ANY]
  const families = new Map<string, string[]>()
  for (const tag of tags) families.set(familyOf(tag), [...families.get(familyOf(tag)) ?? [], tag])

  const list = (): string[] => [...fixed, ...[...families.values()].flat()]
  const fits = (all: string[]): boolean => all.length <= maxTags && all.join(' ').length <= maxTagBytes
  for (const [family] of [...families].sort(([, a], [, b]) => b.length - a.length)) {
    if (fits(list())) break
    families.set(family, [family])
  }
  return fits(list()) ? list() : [...fixed, ANY]
}

/** What to purge from a CDN for a purge of `tags`. A tag that is not portable is on no response. */
export function reachedTags(tags: readonly string[]): string[] {
  return tags.length === 0 ? [] : widenTags(tags).filter(isPortable)
}

export function toBatches(tags: readonly string[], size: number): string[][] {
  if (tags.includes(ALL) || tags.length > size * MAX_BATCHES) return [[ALL]]
  return Array.from({ length: Math.ceil(tags.length / size) }, (_, at) => tags.slice(at * size, (at + 1) * size))
}

/**
 * A page carries one tag for each of six digits of its build's hash. The other 90 such tags reach the
 * pages of every other build, so a deploy need not know which build came before it.
 */
export function buildTags(buildId: string): { own: string[], others: string[] } {
  const digits = [...createHash('sha256').update(buildId).digest('hex').slice(0, 6)]
  const own = digits.map((digit, at) => `build-${at}${digit}`)
  const all = digits.flatMap((_, at) => [...'0123456789abcdef'].map(digit => `build-${at}${digit}`))
  return { own, others: all.filter(tag => !own.includes(tag)) }
}
