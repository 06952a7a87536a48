// Fires the action `platen.saved` once a save has ended, with that of its meta boxes. Autosaves do not count.
{
  const { select, subscribe } = wp.data

  /** The post's status when the save in hand began. */
  let before
  let lastStatus
  let timer

  const finish = () => {
    const wasPublic = before === 'publish'
    before = timer = undefined
    if (select('core/editor').didPostSaveRequestSucceed()) wp.hooks.doAction('platen.saved', { wasPublic })
  }

  subscribe(() => {
    const editor = select('core/editor')
    const isPostSaving = editor.isSavingPost() && !editor.isAutosavingPost() && !editor.isPreviewingPost()
    if (isPostSaving) before ??= lastStatus
    else lastStatus = editor.getCurrentPostAttribute('status')

    if (isPostSaving || select('core/edit-post').isSavingMetaBoxes()) {
      clearTimeout(timer)
      timer = undefined
    }
    // The meta boxes begin a moment after the post has ended.
    else if (before) timer ??= setTimeout(finish, 100)
  })
}
