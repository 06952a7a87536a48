// The pages that the server makes by itself, where the app cannot run or has nothing to show.
import type { WpLocale } from '../../shared/content'
import { serverText } from '../words/languages'

const escapeHtml = (text: string): string => text.replace(/[&<>"]/g, character => `&#${character.charCodeAt(0)};`)

const ENGLISH: WpLocale = { language: 'en', direction: 'ltr' }

/** `body` gets a function that translates and escapes. */
function notice(locale: WpLocale, title: string, heading: string, body: (t: (english: string) => string) => string): string {
  const t = (english: string): string => escapeHtml(serverText(locale.language, english))
  // A language that has no translation gets the English page.
  const { language, direction } = t(heading) === escapeHtml(heading) ? ENGLISH : locale
  return `<!DOCTYPE html><html lang="${escapeHtml(language)}" dir="${direction}"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${t(title)}</title>`
    + `<style>main{font:1rem/1.5 system-ui;max-width:36rem;margin:15vh auto;padding:0 1rem}dd{white-space:pre-wrap}</style><main><h1>${t(heading)}</h1>${body(t)}</main></html>`
}

/** Rendering the site's own 503 page would cost what there is none of. */
export function busyPage(locale = ENGLISH): string {
  return notice(locale, 'Busy', 'This site is very busy', t => `<p>${t('Please try again in a few seconds.')}</p>`)
}

export const NO_RELAY = 'Nothing was sent, because this site does not pass forms and carts on to WordPress. Please tell its owner.'

/** Shows that once a call to WordPress has failed and a button has been pressed, in either order: a shop's button may wait for a call that failed at load. */
const callWatcher = (message: string): string => `<script>(()=>{let failed,pressed,bar;const tell=()=>{if(!failed||!pressed||bar)return;bar=document.createElement("p");bar.setAttribute("role","alert");`
  + `bar.textContent=${JSON.stringify(message)};bar.style.cssText="position:fixed;inset:auto 0 0;z-index:2147483647;margin:0;padding:1em;background:#fff;color:#000;border-top:2px solid";`
  + `document.body.append(bar)},note=(url,status)=>{if(status==501||!status&&/wp-json|rest_route|admin-ajax/.test(url))tell(failed=1)},send=fetch,{open}=XMLHttpRequest.prototype;`
  + `window.fetch=(to,init)=>send(to,init).then(r=>(note(r.url,r.status||1),r),e=>{e.name=="AbortError"||note(to.url||to);throw e});`
  + `XMLHttpRequest.prototype.open=function(_,url){for(const type of["load","error"])this.addEventListener(type,()=>note(url,this.status));return open.apply(this,arguments)};`
  + `addEventListener("click",e=>e.target.closest?.("button,[type=submit],.button")&&tell(pressed=1),true)})()</script>`

/** With the relay off, a WordPress page's scripts would lose what a visitor does without a word. */
export function withCallWatcher(html: string, locale = ENGLISH): string {
  // A site may have several languages.
  const language = /<html\b[^<>]*?\slang=["']?([\w-]+)/i.exec(html)?.[1] ?? locale.language
  return html.replace(/<head\b[^>]*>(?:\s*<meta\s+charset[^>]*>)?/i, start => start + callWatcher(serverText(language, NO_RELAY)))
}

const NOT_SHOWN = /pass|pwd|nonce|token|card|cv[cv]|^_/i

/** Tells a visitor why their request went nowhere, and gives back what they typed. */
export function refusalPage(message: string, posted?: FormData, locale = ENGLISH): string {
  const fields = [...posted ?? []].filter(([name, value]) => typeof value === 'string' && value.trim() && !NOT_SHOWN.test(name))
  const typed = fields.map(([name, value]) => `<dt>${escapeHtml(name)}</dt><dd>${escapeHtml(String(value))}</dd>`).join('')
  return notice(locale, 'Not sent', 'This did not go through', t => `<p role="alert">${t(message)}</p>`
    + `${typed && `<p>${t('What you entered:')}</p><dl>${typed}</dl>`}<p>${t('Use your browser’s Back button to return.')}</p>`)
}
