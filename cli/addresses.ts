import { parseWebAddress, parseWordPressAddress } from '../server/settings/wordpress-address'
import type { WordPressAddress } from '../server/settings/wordpress-address'

/** The value of `--front-end`, with no trailing slash. */
export function frontEndAddress(given: string | undefined): string | undefined {
  if (given === undefined) return undefined
  const address = parseWebAddress(given)
  if (!address) throw new Error('--front-end must be an address, such as http://127.0.0.1:3000.')
  return address.href.replace(/\/$/, '')
}

/** The setting, as it was written. */
export const wordpressSetting = (): string | undefined => process.env.NUXT_WORDPRESS_URL?.trim() || undefined

/** The value of `--wordpress`, or else the setting. `text` is as it was given, with any password. */
export function wordpressAddress(given: string | undefined): WordPressAddress & { text: string } {
  const text = given ?? wordpressSetting()
  if (!text) throw new Error('NUXT_WORDPRESS_URL is not set. Set it in the environment or in .env, or name the site with --wordpress.')
  const address = parseWordPressAddress(text)
  if (!address) throw new Error(`${given ? '--wordpress' : 'NUXT_WORDPRESS_URL'} must be the address of a WordPress site, such as https://example.com.`)
  return { ...address, text }
}
