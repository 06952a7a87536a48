// Reads the post as it stands in the editor, and finds its blocks by the places that Block_Places gives them.
{
  const { dispatch, select } = wp.data

  const isClassic = block => block?.name === 'core/freeform'

  /** With the template shown, the post's blocks are within one of the template's. */
  const topBlocks = () => {
    const canvas = select('core/block-editor')
    const hasTemplate = (select('core/editor').getRenderingMode?.() ?? 'post-only') !== 'post-only'
    const holders = hasTemplate ? canvas.getBlocksByName('core/post-content') : []
    const blocks = canvas.getBlocks(holders.find(id => canvas.getBlockParentsByBlockName(id, 'core/query').length === 0))
    // A classic block is saved as its bare HTML, so an empty one vanishes and neighbours become one.
    return blocks
      .filter(block => !isClassic(block) || String(block.attributes.content ?? '').trim())
      .filter((block, at, all) => !isClassic(block) || !isClassic(all[at - 1]))
  }

  window.platenPostState = {
    /** `fields` are what a save would send, and `blocks` what their places refer to. */
    read() {
      const editor = select('core/editor')
      // These three are always sent, so an autosave, which takes them off the edits, changes nothing.
      const { title, excerpt, content, ...others } = editor.getPostEdits()
      const fields = {
        ...others,
        title: editor.getEditedPostAttribute('title'),
        excerpt: editor.getEditedPostAttribute('excerpt'),
        content: editor.getEditedPostContent(),
      }
      return { id: editor.getCurrentPostId(), fields, blocks: topBlocks() }
    },

    /** Calls back after each edit, and returns a function that ends that. */
    onEdit(callback) {
      let last = select('core/editor').getPostEdits()
      return wp.data.subscribe(() => {
        const edits = select('core/editor').getPostEdits()
        if (edits === last) return
        last = edits
        callback()
      })
    },

    /** Selects the block at a place such as `2.0`, or the nearest around it that is still there. */
    selectBlock(blocks, place) {
      const canvas = select('core/block-editor')
      let found
      for (const index of place.split('.')) {
        const block = (found?.innerBlocks ?? blocks)[Number(index)]
        if (!block || !canvas.getBlockName(block.clientId)) break
        found = block
      }
      if (!found) return
      dispatch('core/block-editor').selectBlock(found.clientId)
      const view = document.querySelector('iframe[name="editor-canvas"]')?.contentDocument ?? document
      view.getElementById(`block-${found.clientId}`)?.scrollIntoView({ block: 'nearest' })
    },
  }
}
