// The server's part of the editor's bar. Every visitor gets the same page, and only the browser knows who has come from wp-admin.
import type { RestSite } from '../../shared/rest'
import type { Settings } from '../settings/settings'
import { serverText } from '../words/languages'
import { withScript } from './document'

/** Moves the fragment that wp-admin has added into the tab's storage, before a router or a theme's script can trip over it. */
const loader = (base: string): string => '<script>try{let s=sessionStorage,[u,k]=location.href.split("#platen-editor=");'
  + `if(k)history.replaceState(null,"",u),s.platenEditor=k;s.platenEditor&&import("${base}/api/editor-bar")}catch{}</script>`

/** The script that each page has for the bar. Without a secret, the plugin never hears that this front end has one. */
export function barLoader({ secrets }: Settings, base: string): string {
  return secrets.length > 0 && !import.meta.prerender ? loader(base) : ''
}

/** Adds it to a WordPress page. */
export function withBarLoader(html: string, settings: Settings, base: string): string {
  return withScript(html, barLoader(settings, base))
}

/** The module that the loader imports. `rootBase` is where the files of `public/` are. */
export function barModule({ url, language }: RestSite, base: string, rootBase: string, ownPages: RegExp): string {
  const t = (english: string): string => serverText(language, english)
  const words = { label: t('For editors'), edit: t('Edit'), purge: t('Purge this page'), purged: t('Purged'), close: t('Hide this bar') }
  const site = { actions: `${url}/wp-admin/admin-post.php`, base, ownPages: ownPages.source, words }
  return `import { showBar } from ${JSON.stringify(`${rootBase}/_platen/editor-bar.js`)}\nshowBar(${JSON.stringify(site)})\n`
}
