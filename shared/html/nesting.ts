// A quick look that spares nearly all content the parser. Whatever it is not sure of, it refuses.

/** Browsers flatten what is nested a little deeper. */
export const MAX_DEPTH = 400

const names = (list: string): Set<string> => new Set(list.split(/\s+/))

const VOID = names('area br col embed hr img input link meta source track wbr')
const RAW_TEXT = names('iframe script style textarea')
const INLINE = names(`a abbr acronym audio b bdi bdo big br button canvas cite code data del dfn em embed font i iframe img input ins kbd label
  link map area mark meta object picture q s samp script select small source span strike strong style sub sup svg textarea time track tt u var video wbr`)
const BLOCK = names(`address article aside blockquote center details div dl fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr legend main
  nav ol p pre section summary table ul`)
const SHAPES = names('circle clippath defs ellipse g line lineargradient mask path polygon polyline radialgradient rect stop symbol use')

/** The elements that take only certain children. */
const CHILDREN = new Map(Object.entries({
  table: names('caption colgroup thead tbody tfoot tr'),
  colgroup: names('col'),
  thead: names('tr'),
  tbody: names('tr'),
  tfoot: names('tr'),
  tr: names('td th'),
  select: names('option optgroup'),
  optgroup: names('option'),
  option: names(''),
  ...Object.fromEntries(['svg', ...SHAPES].map(name => [name, SHAPES])),
}))
const ITEM = /^(?:[ou]l li|dl d[dt])$/

/** One of these within another ends the outer one. */
const SINGLE = names('a button form')

/** A comment, an end tag, a start tag with plainly written attributes, or any other start of markup. */
const TOKEN = /<!--(?!-?>)(?:(?!--!?>)[^])*-->|<\/([a-z][a-z\d]*)>|<([a-z][a-z\d]*)(?:[ \t\n]+[\w:.@-]+(?:="[^"]*"|='[^']*')?)*[ \t\n]*(\/?)>|<[a-z/!?]|<$/gi

function fits(name: string, open: string[]): boolean {
  const parent = open.at(-1) ?? ''
  if (CHILDREN.has(parent)) return CHILDREN.get(parent)!.has(name)
  if (INLINE.has(name) || BLOCK.has(name) ? SINGLE.has(name) && open.includes(name) : !ITEM.test(`${parent} ${name}`)) return false
  // A block ends a paragraph, and a heading another.
  return INLINE.has(name) || !(open.includes('p') || (/^h\d/.test(name) && /^h\d/.test(parent)))
}

/** Whether a parser is sure to end each element at its own end tag, and to leave none open. */
export function isWellNested(html: string): boolean {
  const open: string[] = []
  const tokens = new RegExp(TOKEN)
  for (let token = tokens.exec(html); token; token = tokens.exec(html)) {
    const [source, end, start, slash] = token
    const name = start?.toLowerCase()
    if (!name) {
      if (end ? open.pop() !== end.toLowerCase() : !source.endsWith('-->')) return false
      continue
    }
    if (open.length > MAX_DEPTH || !fits(name, open)) return false
    if (VOID.has(name) || (slash && (name === 'svg' || SHAPES.has(name)))) continue
    open.push(name)
    if (RAW_TEXT.has(name)) {
      const ending = Object.assign(new RegExp(`</${name}|<!--`, 'gi'), { lastIndex: tokens.lastIndex }).exec(html)
      if (!ending || ending[0] === '<!--') return false
      tokens.lastIndex = ending.index
    }
  }
  return open.length === 0
}
