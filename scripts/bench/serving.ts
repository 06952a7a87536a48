import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { freePort } from '../../cli/support/ports'
import { buildFrontEnd } from '../support/build'
import { root, workDir } from '../support/paths'
import { startVarnish } from '../support/varnish'
import { drawChart } from './chart'
import { isHit, timedOk } from './http'
import { race, startBare } from './race'
import { median, ratios, summary } from './results'
import type { Result } from './results'
import { WORDPRESS_REQUESTS } from './rig'
import type { Rig } from './rig'
import { onSeparateCores } from './wrk'

const ROUNDS = 24
const API = '/api/wp/wp/v2/posts'

const again = async (url: string): ReturnType<typeof timedOk> => timedOk(url).then(() => timedOk(url))

/** A Varnish that has the home page, before a front end of its own. */
export async function startFilledVarnish(rig: Rig): Promise<{ url: string, stop: () => Promise<unknown> }> {
  const port = await freePort()
  const varnish = await startVarnish(`http://localhost:${port}`, 'benchmark')
  const origin = await rig.launch({ NUXT_CDN_PROVIDER: 'varnish', NUXT_CDN_URL: varnish.url, NUXT_CDN_TOKEN: 'benchmark' }, { port })
  if (!String((await again(varnish.url)).headers['cache-status']).endsWith('varnish; hit')) throw new Error('Varnish did not cache the page.')
  return { url: varnish.url, stop: () => Promise.all([origin.stop(), varnish.stop()]) }
}

/** The home page from Platen and its peers, and a proxied answer. It also draws the chart. */
export async function measureServing(rig: Rig): Promise<Result[]> {
  const swrEntry = await buildFrontEnd('swr', join(root, 'scripts/bench/swr'))
  const rates = await onSeparateCores(async () => {
    const platen = await rig.launch()
    const swr = await rig.launch({ NUXT_CACHE_PAGES_MB: '0' }, { port: await freePort(), entry: swrEntry })
    const uncached = await rig.launch({ NUXT_CACHE_PAGES_MB: '0', NUXT_CACHE_REST_MB: '0' }, { port: await freePort() })
    const varnish = await startFilledVarnish(rig)

    if (!isHit(await again(platen.url)) || !isHit(await again(platen.url + API))) throw new Error('Platen did not cache the page.')
    if (!(await again(swr.url)).headers['last-modified']) throw new Error('Nitro did not cache the page.')

    const bare = { plain: await startBare(platen.url), gzip: await startBare(platen.url, 'gzip'), api: await startBare(platen.url + API, 'gzip') }
    const asked = await platen.metric(WORDPRESS_REQUESTS)
    const measured = await race({
      theme: { url: `${rig.wordpress.url}/`, isSlow: true },
      uncached: { url: uncached.url, isSlow: true },
      swr,
      plain: platen,
      barePlain: bare.plain,
      // Varnish stores a page in gzip, and would be slowed by unpacking it.
      varnish: { url: varnish.url, encoding: 'gzip' },
      gzip: { url: platen.url, encoding: 'gzip' },
      bareGzip: bare.gzip,
      api: { url: platen.url + API, encoding: 'gzip' },
      bareApi: bare.api,
    }, ROUNDS)
    if (await platen.metric(WORDPRESS_REQUESTS) !== asked) throw new Error('Platen asked WordPress during the rounds.')
    await Promise.all([platen, swr, uncached, varnish, ...Object.values(bare)].map(server => server.stop()))
    return measured
  })

  const peers: [string, number[]][] = [
    ['WordPress theme', rates.theme],
    ['Nuxt SSR, no cache', rates.uncached],
    ['Nitro swr', rates.swr],
    ['Platen', rates.plain],
    ['bare node:http', rates.barePlain],
    ['Varnish, gzip', rates.varnish],
    ['Platen, gzip', rates.gzip],
    ['bare node:http, gzip', rates.bareGzip],
  ]
  await writeFile(join(workDir, 'performance.svg'), drawChart('Requests a second for the home page', peers.map(([name, values]) => [name, median(values)])))
  const atLeast = (name: string, one: number[], other: number[], target: number): Result => ({ name, ...summary(ratios(one, other)), target, isMinimum: true })
  return [
    ...[...peers, ['Platen, proxied answer, gzip', rates.api] as const].map(([name, values]) => ({ name: `${name}: requests/s`, ...summary(values) })),
    atLeast('cached page / bare node:http', rates.plain, rates.barePlain, 0.9),
    atLeast('cached page / bare node:http, gzip', rates.gzip, rates.bareGzip, 0.9),
    atLeast('cached page / Varnish, gzip', rates.gzip, rates.varnish, 1),
    atLeast('cached page / Nitro swr', rates.plain, rates.swr, 3),
    atLeast('cached proxied answer / bare node:http, gzip', rates.api, rates.bareApi, 0.8),
  ]
}
