import { setTimeout as sleep } from 'node:timers/promises'
import { hasPlugin, installPlugins } from '../wordpress/real-plugins'
import { timeCold } from './cold'
import { isHit, timedOk } from './http'
import { race, startBare } from './race'
import { percentile, ratios, summary } from './results'
import type { Result } from './results'
import { WORDPRESS_REQUESTS } from './rig'
import type { Instance, Rig } from './rig'
import { onSeparateCores } from './wrk'

const [WORDPRESS_PAGE, VUE_PAGE] = ['/counting-curlews/', '/the-last-ferry/']
const PAIRS = 40
const ROUNDS = 8
const PRICES = 10

/** From the end of a product's save to the end of the first page with its price. */
async function timePrices(rig: Rig, platen: Instance): Promise<number> {
  await installPlugins(rig.wordpress, ['woocommerce'])
  const id = await rig.wordpress.php<number>(`$oar = new WC_Product_Simple(); $oar->set_name( 'Oar' ); return $oar->save();`)
  const url = `${platen.url}/product/oar/`
  const times: number[] = []
  for (let price = 700; times.length < PRICES; price++) {
    while (!isHit(await timedOk(url))) await sleep(300)
    await rig.wordpress.php(`$oar = wc_get_product( $args[0] ); $oar->set_regular_price( $args[1] ); $oar->save();`, [id, price])
    const start = performance.now()
    while (!(await timedOk(url)).body.includes(`${price}.00`)) {
      if (performance.now() - start > 10_000) throw new Error('A new price did not show.')
    }
    times.push(performance.now() - start)
  }
  await rig.wordpress.cli(['plugin', 'deactivate', 'woocommerce'])
  return percentile(times, 0.95)
}

/** A miss on a WordPress page beside the theme, and a hit beside one on a Vue page, with the relay on. */
export async function measureWordPressPages(rig: Rig): Promise<Result[]> {
  const settings = { NUXT_WORDPRESS_PAGES: WORDPRESS_PAGE, NUXT_WORDPRESS_RELAY: 'true' }
  const rates = await onSeparateCores(async () => {
    const platen = await rig.launch(settings)
    const urls = { wordpress: platen.url + WORDPRESS_PAGE, vue: platen.url + VUE_PAGE }
    const bare = { bareWordPress: await startBare(urls.wordpress, 'gzip'), bareVue: await startBare(urls.vue, 'gzip') }
    const measured = await race({ wordpress: { url: urls.wordpress, encoding: 'gzip' }, vue: { url: urls.vue, encoding: 'gzip' }, ...bare }, ROUNDS)
    await Promise.all([platen, ...Object.values(bare)].map(server => server.stop()))
    return measured
  })

  const platen = await rig.launch(settings)
  await timeCold(rig, platen, WORDPRESS_PAGE, 10)
  const asked = await platen.metric(WORDPRESS_REQUESTS)
  const { cold, theme } = await timeCold(rig, platen, WORDPRESS_PAGE, PAIRS)
  const results: Result[] = [
    { name: 'a hit on a WordPress page / on a Vue page: requests/s', ...summary(ratios(rates.wordpress, rates.vue)), target: 0.9, isMinimum: true },
    { name: 'the same for bare node:http, with their bytes', ...summary(ratios(rates.bareWordPress, rates.bareVue)) },
    { name: 'a miss on a WordPress page / the theme\'s time', ...summary(ratios(cold, theme)), target: 1.2 },
    { name: 'WordPress requests for that miss', measured: (await platen.metric(WORDPRESS_REQUESTS) - asked) / PAIRS, target: 1 },
    ...hasPlugin('woocommerce') ? [{ name: 'from a new price to the fresh product page: p95, ms', measured: await timePrices(rig, platen), target: 1000 }] : [],
  ]
  await platen.stop()
  return results
}
