// The frames of the live preview. Each version loads behind the one before, and takes its place once it has the same scroll position.
// The other side of the messages is public/_platen/live-preview.js in the front end.
{
  const { __ } = wp.i18n

  /** A page's script speaks before its `load`, but the message may arrive later. */
  const GRACE_MS = 1000

  let count = 0

  /** A form, as the edits fit no URL and must be in no log. */
  const post = (frame, url, edits) => {
    const form = Object.assign(document.createElement('form'), { method: 'post', action: url, target: frame.name, hidden: true })
    form.append(Object.assign(document.createElement('input'), { type: 'hidden', name: 'edits', value: edits }))
    document.body.append(form)
    form.submit()
    form.remove()
  }

  /** `on` has the callbacks `shown`, `failed`, `select` and `page`. */
  window.platenPreviewFrames = (stage, on) => {
    let shown, next
    let top = 0

    const hear = ({ source, origin, data }) => {
      const from = [shown, next].find(version => version && version.frame.contentWindow === source && version.origin === origin)
      if (!from) return
      from.hasSpoken = true
      if (data?.platen === 'ready') source.postMessage({ platen: 'scroll', top }, origin)
      if (data?.platen === 'placed' && from === next) {
        shown?.frame.remove()
        ;[shown, next] = [next, undefined]
        shown.frame.inert = false
        on.shown()
      }
      if (from !== shown) return
      if (data?.platen === 'scrolled') top = Number(data.top) || 0
      if (data?.platen === 'select') on.select(String(data.place))
      if (data?.platen === 'page') on.page(Number(data.page) || 1)
    }
    addEventListener('message', hear)

    const drop = () => {
      next?.frame.remove()
      next = undefined
    }

    return {
      load({ url, edits }) {
        drop()
        const frame = Object.assign(document.createElement('iframe'), { name: `platen-preview-${++count}`, title: __('Live preview', 'platen'), inert: true })
        // The page can neither lead the editor away from unsaved work, nor send a form.
        frame.sandbox = 'allow-scripts allow-same-origin'
        const version = next = { frame, origin: new URL(url).origin }
        stage.prepend(frame)
        frame.addEventListener('load', () => frame.contentDocument?.URL === 'about:blank' || setTimeout(() => {
          if (next !== version || version.hasSpoken) return
          drop()
          on.failed()
        }, GRACE_MS))
        post(frame, url, edits)
      },

      drop,
      toTop: () => (top = 0),
      close: () => removeEventListener('message', hear),
    }
  }
}
