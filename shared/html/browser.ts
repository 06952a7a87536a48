import type { HtmlNode } from './node'

function convert(parent: Node): HtmlNode[] {
  return [...parent.childNodes].map((node) => {
    if (!(node instanceof Element)) return node instanceof Text ? { text: node.data } : { comment: node.textContent ?? '' }
    const attributes = Object.fromEntries([...node.attributes].map(({ name, value }) => [name, value]))
    return { tag: node.localName, attributes, innerHtml: node.innerHTML, outerHtml: () => node.outerHTML, children: () => convert(node) }
  })
}

export function parseHtml(html: string): HtmlNode[] {
  const template = document.createElement('template')
  template.innerHTML = html
  return convert(template.content)
}
