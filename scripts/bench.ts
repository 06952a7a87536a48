// Compares Platen with its peers on one WordPress, and fails when a target is missed. docs/performance.md has the method.
import { cpus } from 'node:os'
import { stopChildrenOnSignal } from '../cli/support/processes'
import { step } from '../cli/support/progress'
import { measureCold, measureColdWithPlugins } from './bench/cold'
import { measureCores } from './bench/cores'
import { measureGrowth } from './bench/growth'
import { measureImages } from './bench/images'
import { measureMiss } from './bench/miss'
import { measureNetwork } from './bench/network'
import { measureFlood, measureMemory } from './bench/overload'
import { measurePhone } from './bench/phone'
import { measurePluginCost } from './bench/plugin-cost'
import { measurePurge } from './bench/purge'
import { isMet, printResults } from './bench/results'
import type { Result } from './bench/results'
import { startRig } from './bench/rig'
import type { Rig } from './bench/rig'
import { measureSaves } from './bench/saves'
import { measureServing } from './bench/serving'
import { measureSiteWide } from './bench/site-wide'
import { measureWeight } from './bench/weight'
import { measureWordPressPages } from './bench/wordpress-pages'
import { requireWrk } from './bench/wrk'
import { varnishLacks } from './support/varnish'

/** In this order, as the last ones grow the site. */
const PARTS: Record<string, (rig: Rig) => Promise<Result[]>> = {
  serving: measureServing,
  cold: measureCold,
  saves: measureSaves,
  plugin: ({ wordpress }) => measurePluginCost(wordpress),
  async weight(rig) {
    const platen = await rig.launch()
    return measureWeight(platen.url).finally(platen.stop)
  },
  images: measureImages,
  phone: measurePhone,
  miss: measureMiss,
  sitewide: measureSiteWide,
  cores: measureCores,
  purge: measurePurge,
  flood: measureFlood,
  growth: measureGrowth,
  memory: measureMemory,
  others: measureColdWithPlugins,
  owned: measureWordPressPages,
  network: measureNetwork,
}

const asked = process.argv.slice(2)
const unknown = asked.find(name => !Object.hasOwn(PARTS, name))
if (unknown) throw new Error(`The benchmark has no part "${unknown}". Name any of ${Object.keys(PARTS).join(', ')}, or none for all.`)
const parts = Object.entries(PARTS).filter(([name]) => asked.length === 0 || asked.includes(name))
if (parts.some(([name]) => name === 'serving' || name === 'cores') && varnishLacks()) throw new Error(`The benchmark cannot run: ${varnishLacks()}.`)

stopChildrenOnSignal(130)
await requireWrk()
const rig = await startRig('bench')
const results: Result[] = []
for (const [name, measure] of parts) {
  const measured = await step(`Measuring: ${name}`, () => measure(rig))
  printResults(measured)
  results.push(...measured)
}
await rig.wordpress.stop()

const missed = results.filter(result => !isMet(result))
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}. ${missed.length > 0 ? `Missed: ${missed.map(({ name }) => name).join('; ')}.` : 'Every target is met.'}`)
process.exit(missed.length > 0 ? 1 : 0)
