import type { WpAddresses } from './content'
import type { RestSite } from './rest'

/** `baseUrl` is Nuxt's `app.baseURL`. What a site does not use is left out, as each page carries this. */
export function siteAddresses({ home, url, files, phpPages }: RestSite, baseUrl = '/'): WpAddresses {
  const base = baseUrl.replace(/\/$/, '')
  return { home, url, files, ...phpPages && { phpPages }, ...base && { base } }
}
