// What a miss costs in Node, once WordPress's answers are cached, beside the first release.
import { freePort } from '../../cli/support/ports'
import { buildRelease } from '../releases/build'
import { unpackRelease } from '../releases/history'
import { RELEASES } from '../releases/releases'
import { growSite } from './grow-site'
import { renderPosts } from './renders'
import { ratios, summary } from './results'
import type { Result } from './results'
import type { Instance, Rig } from './rig'

const PAGES = 40

/** The first ones fill the caches, and let V8 compile the renderer. */
const ROUNDS = { warm: 10, measured: 16 }

/** The mean time of a miss in milliseconds, after a change to the site's data alone. */
async function timeMiss(platen: Instance): Promise<number> {
  const { eachMs } = await renderPosts(platen, PAGES + 1, 1)
  // The first has waited for WordPress.
  return eachMs.slice(1).reduce((sum, ms) => sum + ms) / PAGES
}

export async function measureMiss(rig: Rig): Promise<Result[]> {
  const release = RELEASES[0]!
  await Promise.all([unpackRelease(release), growSite(rig.wordpress, PAGES + 50)])
  const entry = await buildRelease(release)
  const servers = [await rig.launch(), await rig.launch({}, { entry, port: await freePort() })] as const

  const [now, then] = [[] as number[], [] as number[]]
  for (let round = -ROUNDS.warm; round < ROUNDS.measured; round++) {
    const times = [await timeMiss(servers[0]), await timeMiss(servers[1])]
    if (round >= 0) [now, then].forEach((all, at) => all.push(times[at]!))
  }
  await Promise.all(servers.map(server => server.stop()))
  return [
    { name: 'a miss from cached answers, ms', ...summary(now) },
    { name: `the same / version ${release.version}'s`, ...summary(ratios(now, then)), target: 0.5 },
  ]
}
