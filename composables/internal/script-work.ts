// Hydration removes what scripts have put among Vue's own elements, and warns. So that is taken out while it runs, and put back after it.

interface ScriptWork {
  /** What has changed in the app's element since it was parsed. The server's inline script starts the observer. */
  records: MutationRecord[]
  observer: MutationObserver
}

/** Hydration does not look into HTML that is shown as a whole. */
const OPAQUE = '.content:not(.content--parts), [data-opaque]'

function swap(parent: Node, out: NodeList, into: NodeList, before: Node | null): void {
  out.forEach(node => node.parentNode === parent && parent.removeChild(node))
  into.forEach(node => parent.insertBefore(node, before?.parentNode === parent ? before : null))
}

/** Undoes a change, and returns what makes it again. */
function undo({ type, target, oldValue, addedNodes, removedNodes, nextSibling }: MutationRecord): () => void {
  if (type === 'characterData') {
    const text = target.nodeValue
    target.nodeValue = oldValue
    return () => (target.nodeValue = text)
  }
  swap(target, addedNodes, removedNodes, nextSibling)
  return () => swap(target, removedNodes, addedNodes, nextSibling)
}

/** Waits for the scripts that run once the document is ready, and sets their work aside until the app is hydrated. */
export async function setAside(): Promise<void> {
  const [timing] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[]
  if (document.readyState !== 'complete' && !timing?.domContentLoadedEventStart) {
    await new Promise(resolve => document.addEventListener('DOMContentLoaded', resolve))
  }
  // jQuery gets to its handlers two timers later.
  for (let turn = 0; turn < 3; turn++) await new Promise(resolve => setTimeout(resolve))

  const isSeen = ({ target }: MutationRecord): boolean => !(target instanceof Element ? target : target.parentElement)?.closest(OPAQUE)
  const { records, observer } = (window as unknown as { __platenWork: ScriptWork }).__platenWork
  const redos = [...records, ...observer.takeRecords()].filter(isSeen).reverse().map(undo).reverse()
  observer.disconnect()
  useNuxtApp().hooks.hookOnce('app:suspense:resolve', () => redos.forEach(redo => redo()))
}
