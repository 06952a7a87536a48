export interface CdnSettings {
  /** The API token. */
  token?: string
  /** Cloudflare's zone, Fastly's service, Netlify's site or Vercel's project. */
  id?: string
  /** Where purges are sent. It replaces the provider's API origin. */
  url?: string
}

/** What each CDN needs to be purged. Each has a file in cdn/providers/. */
export const CDN_NEEDS = {
  cloudflare: ['TOKEN', 'ID'],
  fastly: ['TOKEN', 'ID'],
  netlify: ['TOKEN', 'ID'],
  varnish: ['URL', 'TOKEN'],
  vercel: ['TOKEN', 'ID'],
} as const

export type ProviderName = keyof typeof CDN_NEEDS
