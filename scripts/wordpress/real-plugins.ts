// Other people's plugins, from the folder that PLATEN_PLUGINS names. None is in this repository.
import { existsSync } from 'node:fs'
import { cp } from 'node:fs/promises'
import { join } from 'node:path'
import { LOOPBACK } from '../../cli/support/ports'
import type { WordPress } from './embedded'

interface RealPlugin {
  name: string
  /** What its owner's first visit to wp-admin would set up, as a WP-CLI command or as PHP. */
  cli?: string[]
  php?: string
}

/** By slug on wordpress.org. */
export const PLUGINS: Record<string, RealPlugin> = {
  'tablepress': { name: 'TablePress' },
  'wpforms-lite': { name: 'WPForms Lite' },
  'redirection': { name: 'Redirection', cli: ['redirection', 'database', 'install'] },
  'paid-memberships-pro': { name: 'Paid Memberships Pro', php: `require_once PMPRO_DIR . '/includes/upgradecheck.php'; pmpro_checkForUpgrades();` },
  'all-in-one-seo-pack': { name: 'All in One SEO' },
  'insert-headers-and-footers': { name: 'WPCode' },
  'woocommerce': { name: 'WooCommerce', php: `update_option( 'woocommerce_coming_soon', 'no' );` },
  'post-views-counter': { name: 'Post Views Counter' },
  'redis-cache': { name: 'Redis Object Cache' },
  'seo-by-rank-math': { name: 'Rank Math', php: `update_option( 'rank_math_registration_skip', 1 ); update_option( 'rank_math_is_configured', 1 );` },
  'wordpress-seo': { name: 'Yoast SEO' },
  'elementor': { name: 'Elementor' },
  'kadence-blocks': { name: 'Kadence Blocks' },
  'cookie-notice': { name: 'Cookie Notice' },
  'antispam-bee': { name: 'Antispam Bee' },
  'contact-form-7': { name: 'Contact Form 7' },
  'autodescription': { name: 'The SEO Framework' },
  'shortcodes-ultimate': { name: 'Shortcodes Ultimate' },
  'easy-table-of-contents': { name: 'Easy Table of Contents' },
  'simple-lightbox': { name: 'Simple Lightbox' },
  'fluentform': { name: 'Fluent Forms' },
  'the-events-calendar': { name: 'The Events Calendar', php: 'get_block_templates();' },
  'maintenance': { name: 'Maintenance' },
  'password-protected': { name: 'Password Protected' },
  'polylang': { name: 'Polylang' },
  'translatepress-multilingual': { name: 'TranslatePress' },
  'members': { name: 'Members' },
}

const folderOf = (slug: string): string => join(process.env.PLATEN_PLUGINS ?? '', slug)

export const hasPlugin = (slug: string): boolean => Boolean(process.env.PLATEN_PLUGINS) && existsSync(folderOf(slug))

/** Activates those of some plugins that are there, as an administrator would. */
export async function installPlugins(wordpress: WordPress, slugs: string[]): Promise<void> {
  async function cli(args: string[]): Promise<void> {
    const { code, output } = await wordpress.cli(['--user=1', ...args])
    if (code !== 0) throw new Error(`"wp ${args.join(' ')}" failed:\n${output}`)
  }
  for (const slug of slugs.filter(hasPlugin)) {
    await cp(folderOf(slug), join(wordpress.wordpressDir, 'wp-content/plugins', slug), { recursive: true, dereference: true })
    await cli(['plugin', 'activate', slug])
    const { cli: command, php = '' } = PLUGINS[slug] ?? {}
    if (command) await cli(command)
    await wordpress.php(`wp_set_current_user( 1 ); ${php}`)
  }
  await wordpress.php('flush_rewrite_rules();')
}

/** Puts the drop-in of the Redis Object Cache plugin into a site. */
export async function useRedisObjectCache(wordpress: WordPress, port: number): Promise<void> {
  if (!hasPlugin('redis-cache')) throw new Error('Unpack the Redis Object Cache plugin as redis-cache, and name its parent folder in PLATEN_PLUGINS.')
  await wordpress.configure({ WP_REDIS_HOST: LOOPBACK, WP_REDIS_PORT: port })
  await cp(join(folderOf('redis-cache'), 'includes/object-cache.php'), join(wordpress.wordpressDir, 'wp-content/object-cache.php'))
}
