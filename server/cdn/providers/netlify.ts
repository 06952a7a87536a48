import type { CdnSettings } from '../../settings/cdn'
import type { CdnProvider } from '../provider'
import { createApiPurge } from '../purge-api'

export function createNetlify(settings: CdnSettings): CdnProvider {
  return {
    headers: (tags, seconds) => ({
      // Without `durable`, each edge node would call the function for itself.
      'netlify-cdn-cache-control': `public, durable, max-age=${seconds}`,
      'netlify-cache-tag': tags.join(','),
      // Netlify keys a function's answers by their query, but not those of a server that it proxies.
      'netlify-vary': 'query',
    }),
    maxTags: 500,
    // Netlify publishes neither of these limits, so they are cautious.
    maxTagBytes: 8000,
    batchSize: 100,
    purge: createApiPurge({
      name: 'Netlify',
      idName: 'site',
      origin: 'https://api.netlify.com',
      request: ({ token, id, tags }) => ({
        path: '/api/v1/purge',
        headers: { authorization: `Bearer ${token}` },
        body: { site_id: id, cache_tags: tags },
      }),
    }, settings),
  }
}
