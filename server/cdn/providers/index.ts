import { createCloudflare } from './cloudflare'
import { createFastly } from './fastly'
import { createNetlify } from './netlify'
import { createVarnish } from './varnish'
import { createVercel } from './vercel'

export const PROVIDERS = { cloudflare: createCloudflare, fastly: createFastly, netlify: createNetlify, varnish: createVarnish, vercel: createVercel }

export type ProviderName = keyof typeof PROVIDERS
