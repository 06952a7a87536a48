import type { CdnSettings } from '../../settings/cdn'
import type { CdnProvider } from '../provider'
import { sendPurge } from '../purge-api'

/** For the VCL in docs/platen.vcl. `url` may name several Varnish servers, with spaces between them. */
export function createVarnish({ url = '', token }: CdnSettings): CdnProvider {
  const servers = url.split(' ').filter(Boolean)
  if (servers.length === 0) throw new Error('Varnish needs an address to send purges to.')

  async function purgeOne(server: string, tags: readonly string[], signal: AbortSignal): Promise<void> {
    const name = `Varnish at ${new URL(server).host}`
    const headers = { 'xkey-purge': tags.join(' '), ...token && { 'x-platen-token': token } }
    const { response } = await sendPurge(name, server, { method: 'PURGE', headers, signal })
    if (response.status === 403) throw new Error(`${name} refused a purge. Check the VCL's purgers and its token.`)
    if (!response.ok || !response.headers.has('x-platen-purged')) throw new Error(`${name} answered a purge with status ${response.status}, and not as platen.vcl does. Check its VCL.`)
  }

  return {
    headers: (tags, seconds) => ({ 'x-platen-ttl': `${seconds}s`, 'xkey': tags.join(' ') }),
    // By default, Varnish takes 8 kB in one header.
    maxTags: Infinity,
    maxTagBytes: 7500,
    batchSize: 35,
    purge: async (tags, signal) => void await Promise.all(servers.map(server => purgeOne(server, tags, signal))),
  }
}
