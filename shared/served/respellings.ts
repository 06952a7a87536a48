import { decodeEntities } from '#platen/entities'
import type { Respelling } from './text'

/** A comment, an end tag, a start tag, or what text may spell in more than one way. */
const TOKEN = /<!--[^]*?(?:-->|$)|<\/[a-z\d-]+>|<([a-z][\w:-]*)(?![\w:-])((?:"[^"]*"|'[^']*'|[^"'<>])*)>|&#?\w+;|\r\n?|[&<>\xA0]/gi
const PLAIN_ATTRIBUTES = /^(?: [a-z-]+="[^"&<>\r\xA0]*")*$/
const ATTRIBUTE = /\s*([^\s=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?|[\s/]+/g
const VOID_ELEMENT = /^(?:area|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/
const RAW_TEXT_ELEMENT = /^(?:iframe|noscript|script|style)$/
const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\xA0': '&nbsp;' }

function serialize(source: string, escaped: RegExp): string {
  return source.replace(/\r\n?/g, '\n').replace(/&#?\w+;/g, entity => decodeEntities(entity)).replace(escaped, character => ESCAPES[character]!)
}

/**
 * Where a browser's `innerHTML` will spell some HTML otherwise: `&#8217;` as `’`, or `<br />` as `<br>`.
 * It builds no tree, as that would slow each render, so it misses what a parser does to mend broken nesting.
 */
export function findRespellings(html: string): Respelling[] {
  const found: Respelling[] = []
  let done = 0
  function note(at: number, source: string, serialized: string): void {
    if (source === serialized) return
    let same = 0
    while (source[same] === serialized[same]) same++
    found.push([at + same - done, serialized.length - same, source.slice(same)])
    done = at + source.length
  }

  function noteAttributes(at: number, attributes: string): void {
    for (const { 0: source, 1: name, 2: double, 3: single, 4: bare, index } of attributes.matchAll(ATTRIBUTE)) {
      note(at + index, source, name ? ` ${name.toLowerCase()}="${serialize(double ?? single ?? bare ?? '', /[&<>"\xA0]/g)}"` : '')
    }
  }

  const tokens = new RegExp(TOKEN)
  for (let token = tokens.exec(html); token; token = tokens.exec(html)) {
    const { 0: source, 1: name, 2: attributes = '', index } = token
    const end = tokens.lastIndex
    if (!name) {
      if (!/^<./.test(source)) note(index, source, serialize(source, /[&<>\xA0]/g))
      continue
    }

    if (!PLAIN_ATTRIBUTES.test(attributes)) noteAttributes(index + 1 + name.length, attributes)
    if (RAW_TEXT_ELEMENT.test(name)) tokens.lastIndex = (html.indexOf(`</${name}`, end) + 1 || html.length + 1) - 1
    // In SVG, an element may close itself.
    else if (attributes.endsWith('/') && !VOID_ELEMENT.test(name)) note(end, '', `</${name}>`)
    else if (name === 'pre' && html[end] === '\n') note(end, '\n', '')
  }
  return found
}
