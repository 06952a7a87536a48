// Brings up the editor's bar on the front end. A link has the fragment only while it is followed, so one that is copied stays clean.
{
  const { fronts, fragment } = window.platenViewLinks

  const isOnFrontEnd = url => fronts.some(front => `${url}/`.replace('?', '/?').startsWith(`${new URL(front).href.replace(/\/$/, '')}/`))
  const isPage = url => isOnFrontEnd(url) && !/#|\/wp-(?:admin|content|includes|login)|[?&](?:platen_)?preview=/.test(url)

  const mark = ({ target }) => {
    const link = target.closest?.('a[href]')
    // A link within the post is content.
    if (!link || link.isContentEditable || link.closest('.editor-styles-wrapper') || !isPage(String(link.href))) return
    const plain = link.getAttribute('href')
    link.setAttribute('href', plain + fragment)
    setTimeout(() => link.setAttribute('href', plain))
  }

  addEventListener('click', mark, true)
  addEventListener('auxclick', event => event.button === 1 && mark(event), true)
}
