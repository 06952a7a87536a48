// What readers get just after a change that purges every page.
import { rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { growSite } from './grow-site'
import { crawl, timed } from './http'
import { percentile } from './results'
import type { Result } from './results'
import { WORDPRESS_REQUESTS } from './rig'
import type { Instance, Rig } from './rig'

const POSTS = 400
const READS = { aSecond: 300, count: 3000 }

const SIDEBAR = `<?php add_action( 'widgets_init', fn () => register_sidebar( array( 'id' => 'side', 'name' => 'Side' ) ) );`
const PLUGIN = `<?php /* Plugin Name: Benchmark */ add_filter( 'the_content', fn ( $html ) => $html . '<p>After a plugin</p>' );`

/** Each puts `After NAME` on every page. */
const CHANGES = {
  'a tagline': `update_option( 'blogdescription', $args );`,
  'a menu': `wp_update_nav_menu_item( get_nav_menu_locations()['platen-header'], 0,
    array( 'menu-item-title' => $args, 'menu-item-url' => '/new/', 'menu-item-status' => 'publish' ) );`,
  'a widget': `update_option( 'widget_block', array( 2 => array( 'content' => "<!-- wp:paragraph --><p>$args</p><!-- /wp:paragraph -->" ), '_multiwidget' => 1 ) );`,
  'a plugin': `activate_plugin( 'benchmark.php' );`,
}

/** Readers come at a fixed rate, however long the others wait. Each wants any page, by a seeded draw. */
async function readAtRate(urls: string[], text: string): Promise<{ ms: number, isError: boolean, isStale: boolean }[]> {
  const [start, reads] = [performance.now(), [] as ReturnType<typeof timed>[]]
  let draw = 1
  for (let read = 0; read < READS.count; read++) {
    const dueInMs = start + read * 1000 / READS.aSecond - performance.now()
    if (dueInMs > 1) await sleep(dueInMs)
    draw = draw * 48_271 % 2_147_483_647
    reads.push(timed(urls[draw % urls.length]!))
  }
  return (await Promise.all(reads)).map(({ ms, status, body }) => ({ ms, isError: status !== 200, isStale: status === 200 && !body.includes(text) }))
}

async function afterChange(rig: Rig, platen: Instance, urls: string[], name: string, code: string): Promise<Result[]> {
  await crawl(urls)
  const asked = await platen.metric(WORDPRESS_REQUESTS)
  await rig.wordpress.php(code, `After ${name}`)
  const reads = await readAtRate(urls, `After ${name}`)
  const needsWordPress = name === 'a plugin'
  return [
    { name: `after ${name}: errors in ${reads.length} reads`, measured: reads.filter(({ isError }) => isError).length, target: 0 },
    { name: `after ${name}: purged pages that were served`, measured: reads.filter(({ isStale }) => isStale).length, target: 0 },
    { name: `after ${name}: p95, ms`, measured: percentile(reads.map(({ ms }) => ms), 0.95), target: needsWordPress ? undefined : 1000 },
    { name: `after ${name}: WordPress requests`, measured: await platen.metric(WORDPRESS_REQUESTS) - asked, target: needsWordPress ? undefined : 10 },
  ]
}

export async function measureSiteWide(rig: Rig): Promise<Result[]> {
  const [sidebar, plugin] = ['mu-plugins/sidebar.php', 'plugins/benchmark.php'].map(file => join(rig.wordpress.wordpressDir, 'wp-content', file)) as [string, string]
  await Promise.all([writeFile(sidebar, SIDEBAR), writeFile(plugin, PLUGIN), growSite(rig.wordpress, POSTS + 50)])
  await rig.wordpress.php(`${CHANGES['a widget']} wp_set_sidebars_widgets( array( 'side' => array( 'block-2' ) ) );`, 'Before')
  const platen = await rig.launch()
  const urls = Array.from({ length: POSTS }, (_, at) => `${platen.url}/post-${at + 1}/`)

  const results: Result[] = []
  for (const [name, code] of Object.entries(CHANGES)) results.push(...await afterChange(rig, platen, urls, name, code))
  await platen.stop()
  await rig.wordpress.php(`deactivate_plugins( 'benchmark.php' );`)
  await Promise.all([rm(sidebar), rm(plugin)])
  return results
}
