import { defaultTreeAdapter, html as spec, parseFragment, serialize } from 'parse5'
import type { DefaultTreeAdapterTypes } from 'parse5'
import { isWellNested, MAX_DEPTH } from './nesting'

/** Mended HTML can parse into yet another tree, as when a table has put one list item into another. */
const MAX_ROUNDS = 6

const HOLDER = defaultTreeAdapter.createElement('div', spec.NS.HTML, [])

/** After `<!--<script`, a script's end tag does not end it. */
const isEndless = (script: string): boolean => /<!--[^]*<script[\s/>]/i.test(script.slice(script.lastIndexOf('-->') + 1))

/** Changes what would not be written out as it was read. */
function settle(parent: DefaultTreeAdapterTypes.ParentNode): void {
  for (const node of parent.childNodes) {
    if (!('tagName' in node)) continue
    const [first] = node.childNodes
    const text = first && 'value' in first ? first : undefined
    if (node.namespaceURI === spec.NS.HTML) {
      // It has no end tag.
      if (node.tagName === 'plaintext') node.tagName = node.nodeName = 'pre'
      // A parser drops the first line break in these.
      if (/^(?:pre|textarea|listing)$/.test(node.tagName) && text?.value.startsWith('\n')) text.value = `\n${text.value}`
      // Without JavaScript, this text is markup.
      if (node.tagName === 'noscript' && text) text.value = containHtml(text.value.replace(/<(?=noscript)/gi, '&lt;'))
      if (node.tagName === 'script' && text && isEndless(text.value)) text.value = ''
    }
    settle('content' in node ? node.content : node)
  }
}

/** Whether a tree is too deep to walk, or would be written out far longer than its source: a parser repeats an open link in each later block. */
function isOvergrown(root: DefaultTreeAdapterTypes.ParentNode, maxLength: number): boolean {
  let length = 0
  const waiting = [{ parent: root, depth: 0 }]
  for (const { parent, depth } of waiting) {
    for (const node of parent.childNodes) {
      if (!('tagName' in node)) continue
      length += node.attrs.reduce((sum, { name, value }) => sum + name.length + value.length, node.tagName.length)
      if (depth > MAX_DEPTH || length > maxLength) return true
      waiting.push({ parent: 'content' in node ? node.content : node, depth: depth + 1 })
    }
  }
  return false
}

function mend(html: string, maxLength: number): string | undefined {
  const fragment = parseFragment(HOLDER, html, {})
  if (isOvergrown(fragment, maxLength)) return undefined
  settle(fragment)
  return serialize(fragment)
}

/**
 * Makes HTML stay inside the element that it is served in. A stray `</div>` or an open comment would take the page's own
 * elements with it, and hydration would then drop or repeat them. The result is what `innerHTML` would make of it.
 */
export function containHtml(html: string): string {
  if (isWellNested(html)) return html
  for (let [last, round] = [html, 0]; round < MAX_ROUNDS; round++) {
    const mended = mend(last, 10_000 + 4 * html.length)
    if (mended === undefined) break
    if (mended === last) return mended
    last = mended
  }
  // It cannot be mended, so it is shown as it was typed.
  return html.replaceAll('<', '&lt;')
}
