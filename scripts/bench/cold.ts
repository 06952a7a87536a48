import { hasPlugin, installPlugins } from '../wordpress/real-plugins'
import { crawl, isHit, timedOk } from './http'
import { ratios, summary } from './results'
import type { Result } from './results'
import { newestPosts, WORDPRESS_REQUESTS } from './rig'
import type { Instance, Rig } from './rig'

const PAGES = { 'home page': '/', 'post': '/counting-curlews/', 'page': '/about/', 'archive': '/category/wildlife/' }
const BROWSER = { headers: { 'accept-encoding': 'gzip, deflate, br' } }
const PLUGINS = ['seo-by-rank-math', 'elementor', 'kadence-blocks', 'tablepress', 'wpforms-lite', 'cookie-notice', 'insert-headers-and-footers', 'antispam-bee']
const VISITORS = 1000
const RENDERS = 'platen_renders_total'

const tagOf = (rig: Rig, path: string): Promise<string> => rig.wordpress.php('return Platen\\Core\\Tags::url( $args );', path)

/** By how much some work raises a counter. */
async function cost(platen: Instance, metric: string, work: () => Promise<unknown>): Promise<number> {
  const before = await platen.metric(metric)
  await work()
  return await platen.metric(metric) - before
}

/** Times a page that only WordPress's answer is missing for, and the theme at the same URL, in turns. */
export async function timeCold(rig: Rig, platen: Instance, path: string, pairs: number): Promise<{ cold: number[], theme: number[] }> {
  const tag = await tagOf(rig, path)
  const times = { cold: [] as number[], theme: [] as number[] }
  for (let pair = 0; pair < pairs; pair++) {
    await platen.purge([tag])
    const page = await timedOk(platen.url + path, BROWSER)
    if (isHit(page)) throw new Error(`${path} was not purged.`)
    times.cold.push(page.ms)
    times.theme.push((await timedOk(rig.wordpress.url + path, BROWSER)).ms)
  }
  return times
}

/** What a page costs that is not cached: alone, in a crowd, and after a change to the menu. */
export async function measureCold(rig: Rig): Promise<Result[]> {
  const platen = await rig.launch()
  const results: Result[] = []
  const [pairs, paths] = [40, Object.values(PAGES)]
  // Until V8 has compiled the renderer, as it has on a site that is in use.
  for (const path of paths) await timeCold(rig, platen, path, pairs)

  const requests = await cost(platen, WORDPRESS_REQUESTS, async () => {
    for (const [name, path] of Object.entries(PAGES)) {
      const { cold, theme } = await timeCold(rig, platen, path, pairs)
      results.push({ name: `cold ${name}: ms`, ...summary(cold) }, { name: `cold ${name} / the theme's time`, ...summary(ratios(cold, theme)), target: 1 })
    }
  })
  results.push({ name: 'WordPress requests for a cold page', measured: requests / pairs / paths.length, target: 1 })

  await platen.purge([await tagOf(rig, PAGES.post)])
  let renders = 0
  const crowd = await cost(platen, WORDPRESS_REQUESTS, async () => {
    renders = await cost(platen, RENDERS, () => Promise.all(Array.from({ length: VISITORS }, () => timedOk(platen.url + PAGES.post, BROWSER))))
  })
  results.push({ name: '1,000 visitors on a cold page: WordPress requests', measured: crowd, target: 1 }, { name: '1,000 visitors on a cold page: renders', measured: renders, target: 1 })

  const urls = [...paths, ...(await newestPosts(rig, 20)).map(({ path }) => path)].map(path => platen.url + path)
  await crawl(urls)
  await rig.wordpress.php(`wp_update_nav_menu_item( get_nav_menu_locations()['platen-header'], 0,
    array( 'menu-item-title' => 'New in the menu', 'menu-item-url' => '/new/', 'menu-item-status' => 'publish' ) );`)
  const afterMenu = await cost(platen, WORDPRESS_REQUESTS, () => crawl(urls, ({ body }) => {
    if (!body.includes('New in the menu')) throw new Error('A page kept the old menu.')
  }))
  results.push({ name: `a menu change: WordPress requests to render ${new Set(urls).size} pages again`, measured: afterMenu, target: 1 })
  await platen.stop()
  return results
}

/** A cold page beside the theme's, with those of some real plugins that PLATEN_PLUGINS has. */
export async function measureColdWithPlugins(rig: Rig): Promise<Result[]> {
  const slugs = PLUGINS.filter(hasPlugin)
  if (slugs.length === 0) return []
  await installPlugins(rig.wordpress, slugs)
  const platen = await rig.launch()
  const results: Result[] = []
  for (const name of ['home page', 'post'] as const) {
    await timeCold(rig, platen, PAGES[name], 15)
    const { cold, theme } = await timeCold(rig, platen, PAGES[name], 30)
    results.push({ name: `cold ${name} / the theme's time, with ${slugs.length} plugins`, ...summary(ratios(cold, theme)), target: 1 })
  }
  await platen.stop()
  await rig.wordpress.cli(['plugin', 'deactivate', ...slugs])
  return results
}
