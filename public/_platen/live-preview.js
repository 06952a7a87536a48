// Runs in a live preview, within wp-admin's frame. It needs no framework, and leaves the document as it is for hydration.
// The other side of the messages is admin/assets/preview-frames.js in the plugin.
{
  const { editor } = document.currentScript.dataset
  const tell = (platen, details) => parent.postMessage({ platen, ...details }, editor)

  /** The position that the editor has asked for, and the one that the page had room for. */
  let wanted, placed

  const place = () => {
    scrollTo({ top: wanted, behavior: 'instant' })
    placed = scrollY
  }

  addEventListener('message', ({ source, origin, data }) => {
    if (source !== parent || origin !== editor || data?.platen !== 'scroll') return
    wanted = Number(data.top) || 0
    place()
    tell('placed')
  })

  // DOMContentLoaded would wait for the framework's script.
  document.addEventListener('readystatechange', () => {
    if (document.readyState === 'interactive') tell('ready')
    // Images may have made the page longer.
    else if (placed < wanted) place()
  })

  addEventListener('scroll', () => {
    if (wanted === undefined || scrollY === placed) return
    wanted = placed = scrollY
    tell('scrolled', { top: scrollY })
  }, { passive: true })

  /** The innermost block around a node: its place, and its element that has the node. */
  const blockAround = (node) => {
    for (let element = node; element; element = element.parentNode) {
      let closed = 0
      for (let before = element.previousSibling; before; before = before.previousSibling) {
        const mark = before.nodeType === Node.COMMENT_NODE ? before.data : ''
        if (mark === '/platen-place') closed++
        if (mark.startsWith('platen-place:') && closed-- === 0) return { element, place: mark.split(':')[1] }
      }
    }
  }

  addEventListener('click', (event) => {
    const link = event.target.closest?.('a[href], area[href]')
    // The frame stays on this post.
    if (link) {
      event.preventDefault()
      event.stopImmediatePropagation()
      const { searchParams, hash } = new URL(link.getAttribute('href'), location.href)
      // A theme makes the links to a post's pages by itself.
      const page = link.matches('.post-page-numbers') ? link.textContent.match(/\d+/)?.[0] : searchParams.has('platen_preview') && !hash && (searchParams.get('page') ?? 1)
      if (page) return tell('page', { page })
    }
    const block = blockAround(event.target)
    if (!block) return
    block.element.animate?.({ outline: ['2px solid #3858e9', '2px solid transparent'], outlineOffset: ['4px', '4px'] }, 1200)
    tell('select', { place: block.place })
  }, true)
}
