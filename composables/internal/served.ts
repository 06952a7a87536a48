import { checksum, SERVED_ATTRIBUTE } from '../../shared/served/text'

/** A shorter text costs less than its checksum, as compression finds the first copy. */
const MIN_LENGTH = 200

export interface Mark {
  kind: 'html' | 'css'
  sum: string
}

const marksByRender = new WeakMap<object, Map<string, Mark>>()

/** The texts that a render has marked. */
export function marksOf(nuxtApp: object): Map<string, Mark> {
  if (!marksByRender.has(nuxtApp)) marksByRender.set(nuxtApp, new Map())
  return marksByRender.get(nuxtApp)!
}

/** The attributes for an element whose whole content is this text, so that the hydration data need not repeat it. */
export function markServed(kind: Mark['kind'], text: string): Record<string, string> {
  // A parser, or Unhead, may rewrite these in a style element.
  if (import.meta.client || text.length < MIN_LENGTH || (kind === 'css' && /\r|<\/style/i.test(text))) return {}
  const marks = marksOf(useNuxtApp())
  if (!marks.has(text)) marks.set(text, { kind, sum: checksum(text) })
  return { [SERVED_ATTRIBUTE]: marks.get(text)!.sum }
}
