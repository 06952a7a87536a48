import { rm } from 'node:fs/promises'
import { cpus } from 'node:os'
import { join } from 'node:path'
import { measure, requireWrk, separateCores } from './bench/wrk'
import { seedDemo } from './demo-content/seed'
import { buildFrontEnd } from './support/build'
import { startFrontEnd } from './support/front-end'
import { root, workDir } from './support/paths'
import { freePort, LOOPBACK } from './support/ports'
import { start, stopChildrenOnSignal, waitForServer } from './support/processes'
import { step } from './support/progress'
import { startWordPress } from './wordpress/embedded'

// A shared machine's speed drifts within seconds. Many short rounds, each compared with itself, cancel that.
const ROUNDS = 25
const SECONDS = 1

stopChildrenOnSignal(130)
await requireWrk()

const dir = join(workDir, 'sites/bench')
await rm(dir, { recursive: true, force: true })
const port = await freePort()
const wordpress = await startWordPress({ dir, frontEndUrl: `http://${LOOPBACK}:${port}`, seed: seedDemo })
const settings = { NUXT_WORDPRESS_URL: wordpress.url, NUXT_CACHE_MAX_AGE: '3600' }
const platenEntry = await buildFrontEnd()
const swrEntry = await buildFrontEnd('swr', join(root, 'scripts/bench/swr'))
const hasOwnCore = await separateCores()
const platen = await startFrontEnd(platenEntry, settings, port)
const swr = await startFrontEnd(swrEntry, { ...settings, NUXT_CACHE_PAGES_MB: '0' })

for (const { url } of [platen, swr]) await (await fetch(url)).text()
if ((await fetch(platen.url, { method: 'HEAD' })).headers.get('cache-status') !== 'platen; hit') throw new Error('Platen did not cache the page.')
if (!(await fetch(swr.url, { method: 'HEAD' })).headers.has('last-modified')) throw new Error('Nitro did not cache the page.')
// From here on, any server that asks WordPress fails the run.
await wordpress.stop()

interface Contender {
  name: string
  url: string
  encoding: string
  bytes: number
  rates: number[]
}

async function contender(name: string, url: string, encoding: string): Promise<Contender> {
  const response = await fetch(url, { headers: { 'accept-encoding': encoding } })
  await response.arrayBuffer()
  return { name, url, encoding, bytes: Number(response.headers.get('content-length')), rates: [] }
}

async function bare(encoding: string): Promise<Contender> {
  const barePort = await freePort()
  const url = `http://${LOOPBACK}:${barePort}`
  await waitForServer(start(process.execPath, [join(root, 'scripts/bench/bare-server.mjs'), platen.url, encoding, String(barePort)]), url, 'The bare server')
  return contender('bare node:http', url, encoding)
}

const contenders = [
  await bare('identity'),
  await contender('Platen', platen.url, 'identity'),
  await contender('Nitro swr', swr.url, 'identity'),
  await bare('br'),
  await contender('Platen', platen.url, 'br'),
] as const

await step(`Measuring the home page: ${ROUNDS} interleaved rounds of ${SECONDS} s`, async () => {
  for (const { url, encoding } of contenders) await measure(url, encoding, 2)
  for (let round = 0; round < ROUNDS; round++) {
    for (const { url, encoding, rates } of contenders) rates.push(Math.round(await measure(url, encoding, SECONDS)))
  }
})

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1]!
const ratio = (one: Contender, other: Contender): number => median(one.rates.map((rate, round) => rate / other.rates[round]!))

console.log(`\nNode ${process.version}, ${cpus().length} × ${cpus()[0]?.model}, wrk -t1 -c32${hasOwnCore ? ' on a core of its own' : ''}, requests/s`)
console.table(contenders.map(one => ({
  server: one.name,
  encoding: one.encoding,
  bytes: one.bytes,
  median: median(one.rates),
  lowest: Math.min(...one.rates),
  highest: Math.max(...one.rates),
})))

const [barePlain, platenPlain, swrPlain, bareBrotli, platenBrotli] = contenders
const ratios = [
  { ratio: 'Platen / bare node:http', measured: ratio(platenPlain, barePlain), target: 0.8 },
  { ratio: 'Platen / bare node:http, brotli', measured: ratio(platenBrotli, bareBrotli), target: 0.8 },
  { ratio: 'Platen / Nitro swr', measured: ratio(platenPlain, swrPlain), target: 3 },
]
console.table(ratios.map(row => ({ ...row, measured: Number(row.measured.toFixed(2)), met: row.measured >= row.target })))
await Promise.all([platen.stop(), swr.stop()])
process.exit(ratios.every(({ measured, target }) => measured >= target) ? 0 : 1)
