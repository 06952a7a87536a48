// The pages that the server makes by itself, where the app cannot run or has nothing to show.

const escapeHtml = (text: string): string => text.replace(/[&<>"]/g, character => `&#${character.charCodeAt(0)};`)

function notice(title: string, heading: string, html: string): string {
  return `<!DOCTYPE html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${title}</title>`
    + `<style>main{font:1rem/1.5 system-ui;max-width:36rem;margin:15vh auto;padding:0 1rem}dd{white-space:pre-wrap}</style><main><h1>${heading}</h1>${html}</main></html>`
}

/** Rendering the site's own 503 page would cost what there is none of. */
export const BUSY_PAGE = notice('Busy', 'This site is very busy', '<p>Please try again in a few seconds.</p>')

export const NO_RELAY = 'Nothing was sent, because this site does not pass forms and carts on to WordPress. Please tell its owner.'

/** Shows that once a call to WordPress has failed and a button has been pressed, in either order: a shop's button may wait for a call that failed at load. */
const CALL_WATCHER = `<script>(()=>{let failed,pressed,bar;const tell=()=>{if(!failed||!pressed||bar)return;bar=document.createElement("p");bar.setAttribute("role","alert");`
  + `bar.textContent=${JSON.stringify(NO_RELAY)};bar.style.cssText="position:fixed;inset:auto 0 0;z-index:2147483647;margin:0;padding:1em;background:#fff;color:#000;border-top:2px solid";`
  + `document.body.append(bar)},note=(url,status)=>{if(status==501||!status&&/wp-json|rest_route|admin-ajax/.test(url))tell(failed=1)},send=fetch,{open}=XMLHttpRequest.prototype;`
  + `window.fetch=(to,init)=>send(to,init).then(r=>(note(r.url,r.status||1),r),e=>{e.name=="AbortError"||note(to.url||to);throw e});`
  + `XMLHttpRequest.prototype.open=function(_,url){for(const type of["load","error"])this.addEventListener(type,()=>note(url,this.status));return open.apply(this,arguments)};`
  + `addEventListener("click",e=>e.target.closest?.("button,[type=submit],.button")&&tell(pressed=1),true)})()</script>`

/** With the relay off, a WordPress page's scripts would lose what a visitor does without a word. */
export const withCallWatcher = (html: string): string => html.replace(/<head\b[^>]*>(?:\s*<meta\s+charset[^>]*>)?/i, start => start + CALL_WATCHER)

const NOT_SHOWN = /pass|pwd|nonce|token|card|cv[cv]|^_/i

/** Tells a visitor why their request went nowhere, and gives back what they typed. */
export function refusalPage(message: string, posted?: FormData): string {
  const fields = [...posted ?? []].filter(([name, value]) => typeof value === 'string' && value.trim() && !NOT_SHOWN.test(name))
  const typed = fields.map(([name, value]) => `<dt>${escapeHtml(name)}</dt><dd>${escapeHtml(String(value))}</dd>`).join('')
  return notice('Not sent', 'This did not go through', `<p role="alert">${escapeHtml(message)}</p>${typed && `<p>What you entered:</p><dl>${typed}</dl>`}`
    + '<p>Use your browser’s Back button to return.</p>')
}
