import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { freePort, LOOPBACK } from '../../cli/support/ports'
import { start, waitForServer } from '../../cli/support/processes'
import type { Process } from '../../cli/support/processes'
import { root } from '../support/paths'
import { measure } from './wrk'

export interface Contender {
  url: string
  encoding?: string
  /** It is measured in fewer and longer rounds, and gets time to work off its queue. */
  isSlow?: boolean
}

/** The limit: node:http sending what `url` sends, from memory. */
export async function startBare(url: string, encoding = 'identity'): Promise<Process & Contender> {
  const port = await freePort()
  const server = start(process.execPath, [join(root, 'scripts/bench/bare-server.mjs'), url, encoding, String(port)])
  const own = `http://${LOOPBACK}:${port}`
  await waitForServer(server, own, 'The bare server')
  return { ...server, url: own + url.slice(new URL(url).origin.length), encoding }
}

const SLOW = { every: 8, seconds: 4, restMs: 2000 }

/** Each contender's requests a second, round by round. A shared machine's speed drifts within seconds, so the rounds are many and short. */
export async function race<Name extends string>(contenders: Record<Name, Contender>, rounds: number): Promise<Record<Name, number[]>> {
  const runners = Object.entries<Contender>(contenders).map(([name, contender]) => ({ name, encoding: 'identity', ...contender, rates: [] as number[] }))
  // The first is a warm-up.
  for (let round = 0; round <= rounds; round++) {
    for (const { url, encoding, isSlow, rates } of round % 2 ? runners : runners.toReversed()) {
      if (isSlow && round % SLOW.every > 0) continue
      const rate = await measure(url, encoding, isSlow ? SLOW.seconds : round === 0 ? 2 : 1)
      if (round > 0) rates.push(rate)
      if (isSlow) await sleep(SLOW.restMs)
    }
  }
  return Object.fromEntries(runners.map(({ name, rates }) => [name, rates])) as Record<Name, number[]>
}
