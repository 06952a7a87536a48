// The live preview's panel in the block editor. It asks for nothing while it is closed.
{
  const { Button, Notice, Spinner } = wp.components
  const { createElement: h, useEffect, useRef, useState } = wp.element
  const { __ } = wp.i18n
  const post = window.platenPostState

  const PAUSE_MS = 400
  const WIDTHS = { phone: 390, desktop: 1280 }
  const PREFERENCES = 'platen/live-preview'

  /** Keeps the frames in `stage` up with the editor. `report` gets `{ isLoading, problem }`. */
  const followEdits = (stage, report) => {
    let request, sent, loading, shown, timer
    let page = 1

    const frames = window.platenPreviewFrames(stage, {
      shown() {
        shown = loading
        report({})
      },
      failed: () => report({ problem: __('The front end did not show the preview. It may be down, or forbid frames.', 'platen') }),
      select: place => post.selectBlock(shown.blocks, place),
      page(number) {
        if (number === page) return
        page = number
        frames.toTop()
        update()
      },
    })

    async function update() {
      const state = post.read()
      const body = JSON.stringify({ ...state.fields, page })
      // A move of the caret counts as an edit too.
      if (body === sent) return Object.assign(loading, state)

      request?.abort()
      frames.drop()
      const { signal } = request = new AbortController()
      ;[sent, loading] = [body, state]
      report({ isLoading: true })
      try {
        const headers = { 'Content-Type': 'application/json' }
        const answer = await wp.apiFetch({ path: `/platen/v1/editor/${state.id}/preview`, method: 'POST', headers, body, signal })
        if (!signal.aborted) frames.load(answer)
      }
      catch (error) {
        if (!signal.aborted) report({ problem: error.message })
      }
    }

    function refresh() {
      sent = undefined
      update()
    }

    const stopListening = post.onEdit(() => {
      clearTimeout(timer)
      timer = setTimeout(update, PAUSE_MS)
    })
    // Meta boxes keep their values to themselves until then.
    wp.hooks.addAction('platen.saved', 'platen/live-preview', refresh)
    update()

    return {
      refresh,
      stop() {
        clearTimeout(timer)
        stopListening()
        wp.hooks.removeAction('platen.saved', 'platen/live-preview')
        request?.abort()
        frames.close()
      },
    }
  }

  const Preview = () => {
    const isDesktop = wp.data.useSelect(select => select('core/preferences').get(PREFERENCES, 'width') === 'desktop', [])
    const width = isDesktop ? 'desktop' : 'phone'
    const [{ isLoading, problem }, report] = useState({ isLoading: true })
    const [stage, follower] = [useRef(), useRef()]

    useEffect(() => {
      follower.current = followEdits(stage.current, report)
      return follower.current.stop
    }, [])

    useEffect(() => {
      const box = stage.current
      const observer = new ResizeObserver(() => box.style.setProperty('--scale', Math.min(1, box.clientWidth / WIDTHS[width]) || 1))
      observer.observe(box)
      return () => observer.disconnect()
    }, [width])

    const choice = (name, label) => h(Button, {
      isPressed: width === name,
      size: 'compact',
      onClick: () => wp.data.dispatch('core/preferences').set(PREFERENCES, 'width', name),
    }, label)
    const retry = { label: __('Try again', 'platen'), onClick: () => follower.current.refresh() }
    const tools = h(
      'div',
      { 'className': 'platen-preview__tools', 'role': 'group', 'aria-label': __('Width', 'platen') },
      choice('phone', __('Phone', 'platen')),
      choice('desktop', __('Desktop', 'platen')),
      isLoading && h(Spinner),
    )

    return h(
      'div',
      { className: `platen-preview platen-preview--${width}` },
      tools,
      problem && h(Notice, { status: 'error', isDismissible: false, actions: [retry] }, problem),
      h('div', { className: 'platen-preview__stage', ref: stage, style: { '--width': `${WIDTHS[width]}px` } }),
    )
  }

  // It moved in WordPress 6.6.
  const Sidebar = wp.editor.PluginSidebar ?? wp.editPost.PluginSidebar
  const sidebar = { name: 'panel', title: __('Live preview', 'platen'), icon: 'welcome-view-site' }

  /** The editor can also open a pattern or a template, which has no page. */
  const Panel = () => {
    const id = wp.data.useSelect((select) => {
      const editor = select('core/editor')
      return select('core').getPostType(editor.getCurrentPostType() ?? '')?.viewable && editor.getCurrentPostId()
    }, [])
    return id ? h(Sidebar, sidebar, h(Preview, { key: id })) : null
  }

  wp.plugins.registerPlugin('platen-live-preview', { render: Panel })
}
