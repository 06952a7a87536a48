// Swaps plugins' styles and body classes on a navigation in the app.
import type { WpRoute } from '../../shared/content'

const SELECTOR = '[data-platen-style]'

/** A stylesheet that takes longer arrives after its page. */
const MAX_WAIT_MS = 3000

const served = [...document.querySelectorAll(SELECTOR)]
const servedSources = served.map(style => style.outerHTML)
let shown = served.map((element, at) => ({ element, source: servedSources[at]! }))
let classes: string[] | undefined
let waiting: Element[] = []

function parse(html: string): Element {
  return document.importNode(Object.assign(document.createElement('template'), { innerHTML: html }).content.firstElementChild!, true)
}

/** Loads the styles of the next page without applying them. Its result puts them in the place of the present ones. */
export async function loadStyles(additions: WpRoute['additions'], ofDocument: WpRoute['additions']): Promise<() => void> {
  // Those of a navigation that did not end.
  waiting.forEach(element => element.remove())
  const wanted = (additions ? additions.styles ?? servedSources : []).map(parse).map(element => ({ element, source: element.outerHTML }))
  // After the first difference all are new, as their order counts.
  const differsAt = wanted.findIndex(({ source }, at) => source !== shown[at]?.source)
  const added = differsAt < 0 ? [] : wanted.slice(differsAt)
  const elements = waiting = added.map(({ element }) => element)
  const media = elements.map(element => element.getAttribute('media') ?? 'all')

  const loads = elements.filter(element => element instanceof HTMLLinkElement).map(link => new Promise((resolve) => {
    for (const type of ['load', 'error']) link.addEventListener(type, resolve)
  }))
  elements.forEach(element => element.setAttribute('media', 'not all'))
  document.head.append(...elements)
  await Promise.race([Promise.all(loads), new Promise(resolve => setTimeout(resolve, MAX_WAIT_MS))])

  return () => {
    if (waiting !== elements) return
    waiting = []
    const kept = wanted.length - added.length
    shown.slice(kept).forEach(({ element }) => element.remove())
    shown = [...shown.slice(0, kept), ...added]
    elements.forEach((element, at) => element.setAttribute('media', media[at]!))

    // A class that both pages have stays as a script has left it.
    const [last, next] = [classes ?? ofDocument?.classes ?? [], additions?.classes ?? []]
    document.body.classList.remove(...last.filter(name => !next.includes(name)))
    document.body.classList.add(...next.filter(name => !last.includes(name)))
    classes = next
  }
}
