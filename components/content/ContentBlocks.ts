import { createCommentVNode, createStaticVNode, defineAsyncComponent, defineComponent, h } from 'vue'
import type { Component, PropType, VNodeChild } from 'vue'
import { LazyContentForm } from '#components'
import { blocks as loaders } from '#build/platen/components'
import type { WpBlock } from '../../shared/content'
import { FORM_ATTRIBUTE } from '../../shared/forms'
import type { HtmlNode } from '../../shared/html/node'
import { parseHtml } from '../../shared/html/parse'

const components = new Map([...loaders].map(([name, load]) => [name, defineAsyncComponent(load)]))

/** Whether Vue can make an element from these names. It throws for some, and reads others as its own. */
function isPlain(tag: string, attributes: Record<string, string>): boolean {
  return /^(?!template$)[a-z][\w-]*$/i.test(tag) && Object.keys(attributes).every(name => /^(?!(?:key|ref|is)$|on\W|ref_)[a-z][\w:-]*$/i.test(name))
}

/** Vue never updates such a node, so its key changes with it. */
const asWritten = (html: string, at: number): VNodeChild => Object.assign(createStaticVNode(html, 1), { key: at + html })

/** Turns marked HTML into Vue nodes. Only the elements around a marked block or a form are taken apart. */
function render(nodes: HtmlNode[], blocks: Record<string, WpBlock>): VNodeChild[] {
  const rendered: VNodeChild[] = []
  const open: { block?: WpBlock, inner: HtmlNode[] }[] = []
  for (const node of nodes) {
    const comment = 'comment' in node ? node.comment : ''
    const id = /^platen:(\d+)$/.exec(comment)?.[1]
    const closed = comment === '/platen' ? open.pop() : undefined
    open[0]?.inner.push(node)
    if (id) open.push({ block: blocks[id], inner: [] })
    if (open.length > 0) continue

    if (closed) {
      const component = closed.block && components.get(closed.block.name)
      const inner = (): VNodeChild[] => render(closed.inner, blocks)
      rendered.push(component ? h(component, { attributes: closed.block?.attributes }, inner) : inner())
    }
    // A live preview finds its blocks by these.
    else if (/^\/?platen-place\b/.test(comment)) rendered.push(createCommentVNode(comment))
    else if ('text' in node) rendered.push(node.text)
    else if ('tag' in node) {
      const { tag, attributes, innerHtml } = node
      const [provider, form] = attributes[FORM_ATTRIBUTE]?.split('/') ?? []
      if (form) rendered.push(h(LazyContentForm as Component, { provider, formId: Number(form) }))
      else if (!isPlain(tag, attributes)) rendered.push(asWritten(node.outerHtml(), rendered.length))
      else if (innerHtml.includes('<!--platen:') || innerHtml.includes(FORM_ATTRIBUTE)) rendered.push(h(tag, attributes, render(node.children(), blocks)))
      else rendered.push(h(tag, innerHtml ? { ...attributes, innerHTML: innerHtml } : attributes))
    }
  }
  // Broken HTML can part a block's two marks. Its content then shows as WordPress rendered it.
  return open[0] ? [...rendered, ...render(open[0].inner, blocks)] : rendered
}

/** HTML in which the site's own components stand in for some blocks, and Platen's for a plugin's forms. */
export default defineComponent({
  props: {
    html: { type: String, required: true },
    blocks: { type: Object as PropType<Record<string, WpBlock>>, required: true },
  },
  setup: props => () => h('div', render(parseHtml(props.html), props.blocks)),
})
