import type { NuxtRenderHTMLContext } from 'nuxt/app'
import { localLinks } from '../../shared/links'
import type { PageAdditions } from '../../shared/page-scripts'

/** Notes what scripts do to the app's elements from here on. composables/internal/script-work.ts takes it from there. */
const WATCHER = '<script>(w=>{(w.observer=new MutationObserver(r=>w.records=w.records.concat(r))).observe(document.querySelector("main")?.closest("body>*")??document.body,'
  + '{childList:true,characterDataOldValue:true,subtree:true})})(window.__platenWork={records:[]})</script>'

const IMPORT_MAP = /(?<=<script type="importmap">)[^<]*/

const asJson = (data: unknown): string => JSON.stringify(data).replaceAll('<', '\\u003c')

/** Some browsers take one import map, and only ahead of the first module. */
function withImports(head: string, imports: Record<string, string>): string {
  if (Object.keys(imports).length === 0) return head
  if (IMPORT_MAP.test(head)) return head.replace(IMPORT_MAP, map => asJson({ imports: { ...imports, ...JSON.parse(map).imports } }))
  return head.replace(/<link rel="modulepreload"|<script type="module"|$/, next => `<script type="importmap">${asJson({ imports })}</script>${next}`)
}

/** Whether a plugin or the content may run a script on a page. */
export const runsScripts = ({ additions, hasScripts }: PageAdditions): boolean => hasScripts || Boolean(additions?.key)

/** Puts what plugins add into a document. It stands outside the app, so Vue leaves it alone. */
export function addToDocument(html: NuxtRenderHTMLContext, page: PageAdditions): void {
  const { additions, addresses } = page
  if (runsScripts(page) && html.bodyAppend.some(part => part.includes('__NUXT'))) html.bodyAppend.unshift(WATCHER)
  if (!additions) return
  html.head = [withImports(html.head.join(''), additions.imports), ...additions.styles, additions.head]
  html.bodyPrepend.unshift(localLinks(additions.body_open, addresses))
  html.bodyAppend.push(localLinks(additions.footer, addresses))
}
