import type { CdnSettings } from '../../settings/cdn'
import type { CdnProvider } from '../provider'
import { createApiPurge } from '../purge-api'

export function createFastly(settings: CdnSettings): CdnProvider {
  return {
    headers: (tags, seconds) => ({ 'surrogate-control': `max-age=${seconds}`, 'surrogate-key': tags.join(' ') }),
    // Fastly limits only the header's size, to 16 kB.
    maxTags: Infinity,
    maxTagBytes: 16_000,
    batchSize: 256,
    purge: createApiPurge({
      name: 'Fastly',
      idName: 'service',
      origin: 'https://api.fastly.com',
      request: ({ token, id, tags }) => ({
        path: `/service/${encodeURIComponent(id)}/purge`,
        headers: { 'fastly-key': token },
        body: { surrogate_keys: tags },
      }),
    }, settings),
  }
}
