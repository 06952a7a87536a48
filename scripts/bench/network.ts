import { setTimeout as sleep } from 'node:timers/promises'
import { freePort, LOOPBACK } from '../../cli/support/ports'
import { makeNetwork } from '../wordpress/network'
import { timedOk } from './http'
import { ratios, summary } from './results'
import type { Result } from './results'
import { WORDPRESS_REQUESTS } from './rig'
import type { Instance, Rig } from './rig'
import { measure, onSeparateCores } from './wrk'

const SITES = 200
const ROUNDS = 9
const IDLE_SECONDS = 10

async function idleRequests(rig: Rig, settings: Record<string, string>): Promise<number> {
  const platen = await rig.launch({ ...settings, NUXT_JOURNAL_INTERVAL: '1' }, { port: await freePort() })
  await timedOk(`${platen.url}/about/`)
  const before = await platen.metric(WORDPRESS_REQUESTS)
  await sleep(IDLE_SECONDS * 1000)
  return platen.metric(WORDPRESS_REQUESTS).then(after => after - before).finally(platen.stop)
}

/** Turns the site into a network, and compares one page of it with what a front end had cached before that. */
export async function measureNetwork(rig: Rig): Promise<Result[]> {
  const idleAlone = await idleRequests(rig, {})
  const start = async (settings: Record<string, string>): Promise<Instance> => onSeparateCores(async () => rig.launch(settings, { port: await freePort() }))
  const alone = await start({})
  const places = Array.from({ length: SITES - 1 }, (_, at) => at % 2 ? `/site-${at}` : `site-${at}.localhost`)
  const folders = places.filter(place => place.startsWith('/'))
  // Both servers render as many pages, since that changes how V8 has compiled the code that a hit shares with a miss.
  for (const path of ['/about/', ...folders.map((_, at) => `/?s=${at}`)]) await timedOk(alone.url + path)

  const network = await makeNetwork(rig.wordpress, { WP_DEBUG: false, PLATEN_FRONTEND_URL: `http://${LOOPBACK}:${rig.port}` })
  for (const place of places) await network.addSite(place)
  const settings = { NUXT_WORDPRESS_URL: network.main.url }
  const idle = await idleRequests(rig, settings)
  const many = await start(settings)
  for (const path of ['/about/', ...folders.map(folder => `${folder}/`)]) await timedOk(many.url + path)

  const rates: [number[], number[]] = [[], []]
  await onSeparateCores(async () => {
    for (let round = 0; round <= ROUNDS; round++) {
      for (const [at, { url }] of [many, alone].entries()) rates[at]!.push(await measure(`${url}/about/`, 'br', 2))
    }
  })
  await Promise.all([alone.stop(), many.stop()])
  return [
    { name: `a hit at ${SITES} sites, to one with a single site`, ...summary(ratios(...rates).slice(1)), target: 0.95, isMinimum: true },
    { name: `requests to WordPress in ${IDLE_SECONDS} idle intervals, one site`, measured: idleAlone },
    // The first and the last interval may be cut.
    { name: `the same at ${SITES} sites`, measured: idle, target: idleAlone + 1 },
  ]
}
