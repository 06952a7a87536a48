import { rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { stopChildrenOnSignal } from '../cli/support/processes'
import { addLanguages } from './freshness/languages/set-up'
import { startModel } from './freshness/model'
import type { Outcome } from './freshness/model'
import { buildFrontEnd } from './support/build'
import { lockSite } from './support/lock'
import { workDir } from './support/paths'
import { startRedis } from './support/redis'
import { useRedisObjectCache } from './wordpress/real-plugins'

stopChildrenOnSignal(130)

const { values: { 'object-cache': hasObjectCache, languages, network, ...values } } = parseArgs({
  options: {
    'edits': { type: 'string', default: '1000' },
    'seed': { type: 'string', default: '1' },
    'object-cache': { type: 'boolean' },
    'languages': { type: 'boolean' },
    'network': { type: 'boolean' },
  },
})
for (const [name, value] of Object.entries(values)) {
  if (!/^[1-9]\d*$/.test(value)) throw new Error(`--${name} must be a whole number from 1 up, not "${value}".`)
}

const dir = join(workDir, `sites/freshness-${languages ? 'languages-' : ''}${network ? 'network-' : ''}${values.seed}`)
lockSite(dir)
await rm(dir, { recursive: true, force: true })
const redis = hasObjectCache ? await startRedis(tmpdir()) : undefined
const model = await startModel(dir, await buildFrontEnd(), Number(values.seed), {
  async prepare(site) {
    if (languages) await addLanguages(site, Number(values.seed))
    if (redis) await useRedisObjectCache(site, redis.port)
  },
  isNetwork: network,
  isSmall: network || languages,
})

const outcomes: Outcome[] = []
const count = (some: Outcome[], of: (outcome: Outcome) => number): number => some.reduce((sum, outcome) => sum + of(outcome), 0)
const totals = (some: Outcome[]): Record<string, number> => ({
  'edits': some.length,
  'cached': count(some, ({ cached }) => cached),
  'purged': count(some, ({ purged }) => purged),
  'purged, unchanged': count(some, ({ needless }) => needless.length),
  'stale': count(some, ({ stale }) => stale.length),
})

while (outcomes.length < Number(values.edits)) {
  const round = await model.round()
  for (const outcome of round) {
    outcomes.push(outcome)
    for (const { path, served, right } of outcome.stale) {
      console.log(`\nEdit ${outcomes.length} (${round.map(({ edit }) => edit).join('; ')}) left ${path} stale`)
      console.log(`  served  ${JSON.stringify(served)}\n  right   ${JSON.stringify(right)}`)
    }
    if (outcomes.length % 50 === 0) console.log(Object.entries(totals(outcomes)).map(([name, total]) => `${total} ${name}`).join('; '))
  }
  // Otherwise each later edit would be blamed for the same page.
  if (round.some(({ stale }) => stale.length > 0)) await model.purgeEverything()
}
await model.stop()
await redis?.stop()

const names = [...new Set(outcomes.map(({ edit }) => edit))].sort()
console.table({ ...Object.fromEntries(names.map(name => [name, totals(outcomes.filter(({ edit }) => edit === name))])), 'all edits': totals(outcomes) })
process.exit(outcomes.some(({ stale }) => stale.length > 0) ? 1 : 0)
