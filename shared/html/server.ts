import { parseFragment, serialize, serializeOuter } from 'parse5'
import type { DefaultTreeAdapterTypes } from 'parse5'
import type { HtmlNode } from './node'

function convert(nodes: DefaultTreeAdapterTypes.ChildNode[]): HtmlNode[] {
  return nodes.map((node) => {
    if (!('tagName' in node)) return 'value' in node ? { text: node.value } : { comment: 'data' in node ? node.data : '' }
    const attributes = Object.fromEntries(node.attrs.map(({ name, value }) => [name, value]))
    return { tag: node.tagName, attributes, innerHtml: serialize(node), outerHtml: () => serializeOuter(node), children: () => convert(node.childNodes) }
  })
}

export function parseHtml(html: string): HtmlNode[] {
  return convert(parseFragment(html).childNodes)
}
