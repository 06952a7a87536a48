import type { CdnSettings } from '../../settings/cdn'
import type { CdnProvider } from '../provider'
import { createApiPurge } from '../purge-api'

export function createCloudflare(settings: CdnSettings): CdnProvider {
  return {
    headers: (tags, seconds) => ({ 'cloudflare-cdn-cache-control': `max-age=${seconds}`, 'cache-tag': tags.join(',') }),
    // Cloudflare limits the header to 16 kB, which it reckons as about this many tags.
    maxTags: 1000,
    maxTagBytes: 16_000,
    batchSize: 100,
    purge: createApiPurge({
      name: 'Cloudflare',
      idName: 'zone',
      origin: 'https://api.cloudflare.com',
      request: ({ token, id, tags }) => ({
        path: `/client/v4/zones/${encodeURIComponent(id)}/purge_cache`,
        headers: { authorization: `Bearer ${token}` },
        body: { tags },
      }),
    }, settings),
  }
}
