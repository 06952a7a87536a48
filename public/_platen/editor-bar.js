// The bar for an editor who has come from wp-admin. It stands outside the app, and needs no framework.

const KEY = 'platenEditor'

const STYLE = `
  nav {
    position: fixed; inset: auto auto 12px 12px; z-index: 2147483646; display: flex; flex-wrap: wrap; max-width: calc(100vw - 24px);
    border: 1px solid #8c8f94; border-radius: 6px; background: #1d2327; color: #fff; font: 14px/20px system-ui, sans-serif;
  }
  a, button, span:not(:empty) { padding: 8px 12px; border: 0; background: none; color: inherit; font: inherit; text-decoration: none; }
  a:hover, button:hover { cursor: pointer; text-decoration: underline; }
  :focus-visible { outline: 2px solid #fff; outline-offset: -4px; }
  span:not(:empty) { color: #9be9a8; }
  @media print { nav { display: none; } }
`

const element = (tag, properties) => Object.assign(document.createElement(tag), properties)

const loadedPath = location.pathname

/** The post that the page shows, by the classes that its body was loaded with, or a Vue page's markup. */
function shownPost() {
  // A list's only item has no h1.
  const articles = document.querySelectorAll('main article[id^="post-"]:has(h1)')
  const classes = location.pathname === loadedPath ? document.body.className : ''
  return /\b(?:postid|page-id)-(\d+)/.exec(classes)?.[1] ?? (articles.length === 1 ? articles[0].id.slice(5) : '')
}

/**
 * Shows the bar. Its links lead through wp-admin, which checks who follows them.
 *
 * @param {{ actions: string, base: string, ownPages: string, words: Record<string, string> }} site
 */
export async function showBar({ actions, base, ownPages, words }) {
  if (document.readyState === 'loading') await new Promise(resolve => document.addEventListener('readystatechange', resolve, { once: true }))
  const [nonce, outcome] = sessionStorage.getItem(KEY).split('.')
  sessionStorage.setItem(KEY, nonce)

  const host = element('platen-editor-bar')
  const edit = element('a', { textContent: words.edit })
  const purge = element('a', { textContent: words.purge, hidden: nonce === '0', referrerPolicy: 'origin' })
  const status = element('span', { role: 'status' })
  const close = element('button', { textContent: '×', ariaLabel: words.close, title: words.close })
  const bar = element('nav', { ariaLabel: words.label })
  bar.append(edit, purge, status, close)
  const sheet = new CSSStyleSheet()
  sheet.replaceSync(STYLE)
  Object.assign(host.attachShadow({ mode: 'open' }), { adoptedStyleSheets: [sheet] }).append(bar)

  function follow() {
    const url = location.href.split('#')[0]
    edit.href = `${actions}?${new URLSearchParams({ action: 'platen_edit_page', url, post: shownPost() })}`
    purge.href = `${actions}?${new URLSearchParams({ action: 'platen_purge_page', url, _wpnonce: nonce })}`
    // WordPress knows nothing of the site's own pages.
    host.hidden = new RegExp(ownPages, 'i').test(location.pathname.slice(base.length))
  }
  // The app changes the page without a load.
  for (const type of ['pointerover', 'pointerdown', 'focusin', 'click']) bar.addEventListener(type, follow)
  window.navigation?.addEventListener('currententrychange', ({ from }) => {
    if (from.url !== location.href) status.textContent = ''
    follow()
  })
  close.addEventListener('click', () => {
    sessionStorage.removeItem(KEY)
    host.remove()
  })

  follow()
  document.body.append(host)
  if (outcome === 'purged') status.textContent = words.purged
}
