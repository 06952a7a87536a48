import type { CdnSettings, ProviderName } from '../../settings/cdn'
import type { CdnProvider } from '../provider'
import { createCloudflare } from './cloudflare'
import { createFastly } from './fastly'
import { createNetlify } from './netlify'
import { createVarnish } from './varnish'
import { createVercel } from './vercel'

export const PROVIDERS: Record<ProviderName, (settings: CdnSettings) => CdnProvider> = {
  cloudflare: createCloudflare,
  fastly: createFastly,
  netlify: createNetlify,
  varnish: createVarnish,
  vercel: createVercel,
}
