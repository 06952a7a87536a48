// The pages that the server makes by itself, where the app cannot run or has nothing to show.

const escapeHtml = (text: string): string => text.replace(/[&<>"]/g, character => `&#${character.charCodeAt(0)};`)

function notice(title: string, heading: string, html: string): string {
  return `<!DOCTYPE html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${title}</title>`
    + `<style>main{font:1rem/1.5 system-ui;max-width:36rem;margin:15vh auto;padding:0 1rem}dd{white-space:pre-wrap}</style><main><h1>${heading}</h1>${html}</main></html>`
}

/** Rendering the site's own 503 page would cost what there is none of. */
export const BUSY_PAGE = notice('Busy', 'This site is very busy', '<p>Please try again in a few seconds.</p>')

const NOT_SHOWN = /pass|pwd|nonce|token|card|cv[cv]|^_/i

/** Tells a visitor why their request went nowhere, and gives back what they typed. */
export function refusalPage(message: string, posted?: FormData): string {
  const fields = [...posted ?? []].filter(([name, value]) => typeof value === 'string' && value.trim() && !NOT_SHOWN.test(name))
  const typed = fields.map(([name, value]) => `<dt>${escapeHtml(name)}</dt><dd>${escapeHtml(String(value))}</dd>`).join('')
  return notice('Not sent', 'This did not go through', `<p role="alert">${escapeHtml(message)}</p>${typed && `<p>What you entered:</p><dl>${typed}</dl>`}`
    + '<p>Use your browser’s Back button to return.</p>')
}
