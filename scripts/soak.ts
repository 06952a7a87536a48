// Readers and editors at work on three instances, while WordPress, Redis and a front end are killed in turn.
// With `--redis cluster` or `--redis sentinel`, Redis fails over instead, in one way after another.
import { copyFile } from 'node:fs/promises'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import { freePort } from '../cli/support/ports'
import { stopChildrenOnSignal } from '../cli/support/processes'
import { step } from '../cli/support/progress'
import { sitePrefix, stateKeyOf } from '../server/redis/format'
import { growSite } from './bench/grow-site'
import { timed } from './bench/http'
import { isMet, printResults } from './bench/results'
import { newestPosts, startRig } from './bench/rig'
import type { Instance } from './bench/rig'
import { startBalancer } from './soak/balancer'
import { failovers } from './soak/failovers'
import { root } from './support/paths'
import { redisLacks, startRedis } from './support/redis'
import { startCluster, startSentinels } from './support/redis-groups'
import type { RedisGroup } from './support/redis-groups'

const DOWN_MS = 8000
const CALM_MS = 20_000
const [READERS, EDITORS, EDITED, STEADY] = [8, 2, 10, 30]

const { values } = parseArgs({ options: { minutes: { type: 'string', default: '10' }, redis: { type: 'string', default: 'single' } } })
const minutes = Number(values.minutes)
if (!['single', 'cluster', 'sentinel'].includes(values.redis)) throw new Error('--redis must be single, cluster or sentinel.')
if (!(minutes >= 2 && minutes <= 1440)) throw new Error('--minutes must be a number from 2 to 1440.')
if (redisLacks()) throw new Error(`The soak cannot run: ${redisLacks()}.`)

stopChildrenOnSignal(130)
const rig = await startRig('soak')
await growSite(rig.wordpress, 1000)
// A new MariaDB cannot recover from a kill until it has been stopped in order once.
await rig.revive()
const plugin = (): Promise<void> => copyFile(join(root, 'scripts/soak/plugin.php'), join(rig.wordpress.wordpressDir, 'wp-content/mu-plugins/soak.php'))
await plugin()
const edited = (await newestPosts(rig, 100)).slice(-EDITED)
const steady = Array.from({ length: STEADY }, (_, at) => `/post-${500 + at}/`)

let redis = await startRedis(rig.wordpress.dir)
const groups: Record<string, () => Promise<RedisGroup>> = {
  cluster: () => startCluster(rig.wordpress.dir, stateKeyOf(sitePrefix(rig.wordpress.url))),
  sentinel: () => startSentinels(rig.wordpress.dir),
}
const group = await groups[values.redis]?.()
const ports = [await freePort(), await freePort(), await freePort()]
// Pages age within the run, and all else in the background is as by default.
const launch = (port: number): Promise<Instance> => rig.launch({ NUXT_REDIS_URL: (group ?? redis).url, NUXT_CACHE_MAX_AGE: '60', NUXT_CACHE_WARM_PAGES: '50', NUXT_JOURNAL_INTERVAL: '15' }, { port })
const instances = await Promise.all(ports.map(launch))

/** The newest version of each post whose purge has been acknowledged. */
const acknowledged = new Map<number, number>()
const stopBalancer = await startBalancer(rig.port, instances.map(({ url }) => url), (tags) => {
  for (const [id = 0, version = 0] of tags.flatMap(tag => tag.startsWith('soak:') ? [tag.slice(5).split('-').map(Number)] : [])) {
    acknowledged.set(id, Math.max(version, acknowledged.get(id) ?? 0))
  }
})
await rig.wordpress.php('Platen\\Journal\\Delivery::send();')

const counts = { reads: 0, checked: 0, stale: 0, errors: 0, unavailable: 0, saves: 0, kills: 0 }
const endsAt = Date.now() + minutes * 60_000
const killed = new Set<Instance>()
let isWordPressStarting = false
let version = 0

async function readEdited(instance: Instance, turn: number): Promise<void> {
  const { id, path } = edited[turn % EDITED]!
  const expected = acknowledged.get(id) ?? 0
  const url = instance.url + (turn % 7 < 4 ? path : `/api/wp/wp/v2/posts/${id}`)
  const { status, body, headers } = await timed(url)
  // What has been purged cannot be made while WordPress is down.
  if (status !== 200) return void counts.unavailable++
  const found = Number(new RegExp(`soak-${id}-(\\d+)`).exec(String(body))?.[1] ?? 0)
  if (expected > 0) counts.checked++
  if (found >= expected) return
  counts.stale++
  console.log(`Stale: ${url} has version ${found}, not ${expected} (${headers['cache-status']}).`)
}

async function readSteady(instance: Instance, turn: number): Promise<void> {
  const url = instance.url + steady[turn % STEADY]!
  const { status } = await timed(url)
  if (status !== 200) throw new Error(`${url} answered ${status}.`)
}

async function reader(): Promise<void> {
  for (; Date.now() < endsAt; await sleep(10)) {
    const turn = counts.reads++
    const live = instances.filter(each => !killed.has(each))
    const instance = live[turn % 11 % live.length]!
    await (turn % 13 < 6 ? readSteady : readEdited)(instance, turn).catch((error: Error) => {
      if (killed.has(instance)) return
      counts.errors++
      console.log(`Error: ${error.message}`)
    })
  }
}

/** Each editor has posts of their own, so a post's versions are saved in order. */
async function editor(own: typeof edited): Promise<void> {
  for (let turn = 0; Date.now() < endsAt; turn++, await sleep(1000)) {
    const { id } = own[turn % own.length]!
    const text = `soak-${id}-${++version}`
    if (!isWordPressStarting) await rig.save(id, { excerpt: text, content: text }).then(() => counts.saves++, () => {})
  }
}

async function outage(part: Pick<Instance, 'signal'>, restart: () => Promise<unknown>): Promise<void> {
  counts.kills++
  part.signal('SIGKILL')
  await sleep(DOWN_MS)
  await restart()
}

const KILLS = [
  () => outage(rig.wordpress, async () => {
    // While it starts, its settings name no front end.
    isWordPressStarting = true
    await rig.revive().then(plugin)
    isWordPressStarting = false
  }),
  () => outage(redis, async () => (redis = await startRedis(rig.wordpress.dir, redis.port))),
  () => outage({ signal: name => killed.add(instances[2]!) && instances[2]!.signal(name) }, async () => (instances[2] = await launch(ports[2]!))),
]

const faults = !group
  ? KILLS
  : failovers(group, DOWN_MS).map(failOver => async () => {
      counts.kills++
      await failOver()
    })

const memory: number[] = []
async function killer(): Promise<void> {
  for (let turn = 0; await sleep(CALM_MS, true) && Date.now() < endsAt; turn++) {
    memory.push((await instances[0]!.memory()).live)
    if (Date.now() + DOWN_MS + CALM_MS < endsAt) await faults[turn % faults.length]!()
  }
}

await step(`Soaking for ${minutes} minutes`, () => Promise.all([
  killer(),
  ...Array.from({ length: READERS }, reader),
  ...Array.from({ length: EDITORS }, (_, at) => editor(edited.filter((_, index) => index % EDITORS === at))),
]))
memory.push((await instances[0]!.memory()).live)
const usingRedis = await Promise.all(instances.map(({ metric }) => metric('platen_redis_up')))
stopBalancer()
await Promise.all([...instances, redis, group, rig.wordpress].map(part => part?.stop()))

const results = [
  { name: 'reads', measured: counts.reads },
  { name: 'of those, checked against an acknowledged purge', measured: counts.checked, target: 1, isMinimum: true },
  { name: 'saves', measured: counts.saves },
  { name: group ? 'failovers' : 'kills', measured: counts.kills },
  { name: 'instances that use Redis at the end', measured: usingRedis.filter(Boolean).length, target: instances.length, isMinimum: true },
  { name: 'stale reads after an acknowledged purge', measured: counts.stale, target: 0 },
  { name: 'errors on cached pages', measured: counts.errors, target: 0 },
  { name: '503s for pages that an edit had purged', measured: counts.unavailable },
  { name: 'memory in use at the end: MB', measured: memory.at(-1)! },
  { name: 'its drift over the second half: MB', measured: memory.at(-1)! - memory[memory.length >> 1]! },
]
printResults(results)
process.exit(results.every(isMet) ? 0 : 1)
