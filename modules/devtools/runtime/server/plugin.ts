import { getResponseHeader } from 'h3'
import { defineNitroPlugin } from 'nitropack/runtime'
import { devSetUp } from '#platen/dev'
import { isInternal } from '../../../../server/http/internal-request'
import { usePlaten } from '../../../../server/platen'
import { DEV_ROUTE, SCRIPT_ID } from '../contract'
import { news, recordPurges } from './history'

/** Gives each page the script that reloads it, whether Vue or WordPress has rendered it. */
export default defineNitroPlugin(({ hooks }) => {
  recordPurges(usePlaten())
  hooks.hook('close', () => void news.emit('close'))
  hooks.hook('request', event => void (event.context.askedAt = Date.now()))

  hooks.hook('beforeResponse', (event, response) => {
    const isPage = String(getResponseHeader(event, 'content-type')).startsWith('text/html') && !event.path.includes(DEV_ROUTE)
    // To reload the answer to a form would send the form again.
    if (!isPage || event.method !== 'GET' || isInternal(event.node.req)) return
    // Nuxt 4 gives its pages as bytes.
    const html = response.body instanceof Uint8Array ? new TextDecoder().decode(response.body) : response.body
    if (typeof html !== 'string') return
    const data = `data-base="${encodeURI(decodeURI(usePlaten().base))}" data-since="${event.context.askedAt}"`
    const script = `<script type="module" id="${SCRIPT_ID}" src="${devSetUp.refreshScript}" ${data}></script>`
    response.body = html.replace(/<\/head>/i, end => script + end)
  })
})
