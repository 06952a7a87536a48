import { decodeEntities } from '#platen/entities'

/**
 * WordPress's HTML as plain text.
 *
 * @example
 * toText('It&#8217;s <em>set</em>') // 'It’s set'
 */
export function toText(html: string): string {
  const spaced = html.replace(/<(?:br|\/p|\/li|\/h\d|\/div)\b[^<>]*>/gi, ' ')
  return decodeEntities(spaced.replace(/<\/?[a-z!][^<>]*>/gi, '')).replace(/[ \t\r\n]+/g, ' ').trim()
}
