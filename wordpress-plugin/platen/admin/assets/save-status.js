// After Publish or Update, says when visitors see the change, or why they do not.
{
  const { __, sprintf } = wp.i18n
  const notices = wp.data.dispatch('core/notices')

  const ID = 'platen-save-status'
  /** A delivery takes less, so until then there is nothing to tell. */
  const PATIENCE_MS = 2000
  const LONGEST_WAIT_MS = 15_000

  let latest

  const tell = ({ state, message, screen }) => {
    const actions = screen ? [{ label: __('Open the Platen screen', 'platen'), url: screen }] : []
    if (state === 'late' || state === 'stuck') notices.createWarningNotice(message, { id: ID, actions })
    else if (state === 'waiting') notices.createInfoNotice(message, { id: ID })
    else if (message) notices.createSuccessNotice(message, { id: ID, type: 'snackbar' })
  }

  const ask = (id, wasPublic) => wp.apiFetch({ path: `/platen/v1/editor/${id}/status?was_public=${wasPublic}` }).catch(error => ({
    state: 'stuck',
    /* translators: %s: an error message. */
    message: sprintf(__('Saved, but Platen could not find out whether the change is live. %s', 'platen'), error.message),
  }))

  const follow = async ({ wasPublic }) => {
    const editor = wp.data.select('core/editor')
    const status = editor.getCurrentPostAttribute('status')
    // The editor can also open a pattern or a template.
    if (!wp.data.select('core').getPostType(editor.getCurrentPostType())?.viewable) return
    // An earlier save may still be on its way, and a draft changes nothing about that.
    if (status === 'trash' || (!wasPublic && ['draft', 'pending'].includes(status))) return

    const [id, began, turn] = [editor.getCurrentPostId(), Date.now(), latest = Symbol()]
    let told
    notices.removeNotice(ID)
    for (let wait = 200; latest === turn; wait = Math.min(wait * 1.5, LONGEST_WAIT_MS)) {
      const answer = await ask(id, wasPublic)
      const isFinal = !['waiting', 'late'].includes(answer.state)
      // A notice that has been dismissed stays away until there is news.
      if (latest === turn && answer.state !== told && (isFinal || Date.now() - began > PATIENCE_MS)) {
        told = answer.state
        tell(answer)
      }
      if (isFinal) return
      await new Promise(resolve => setTimeout(resolve, wait))
    }
  }

  wp.hooks.addAction('platen.saved', 'platen/save-status', follow)
}
