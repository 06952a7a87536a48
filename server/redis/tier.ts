import { inBackground } from '../base/background'
import type { Log } from '../base/log'
import { decodeEntry, encodeEntry } from '../cache/encoding'
import type { Entry, Tier } from '../cache/entry'
import type { CachedResponse } from '../cache/response'
import type { RedisLink } from './link'

/** How long an aged entry stays, for a new instance or an outage. What a flood is made of does not. */
const AGED_MS = 24 * 60 * 60_000

/** Keeps one cache's entries in Redis, under `name`. */
export function createRedisTier(link: RedisLink, name: string, log: Log, isMinor: (key: string, value: CachedResponse) => boolean): Tier<CachedResponse> {
  const warn = (what: string) => (error: Error): undefined => void log.throttled('redis_entry', `An entry could not be ${what} Redis. ${error.message}`, `redis ${what}`)

  return async (key) => {
    const access = await link.access()
    if (!access) return undefined
    const { run, position: { epoch, place }, mayWrite } = access

    function store(entry: Entry<CachedResponse>): void {
      const life = Math.max(0, Math.round(entry.freshUntil - Date.now())) + (isMinor(key, entry.value) ? 1000 : AGED_MS)
      inBackground(run('write', `${name}:${key}`, [epoch, place, entry.tags.join(' '), encodeEntry(entry), life]).catch(warn('written to')))
    }

    const entry = await run('read', `${name}:${key}`, [epoch, place])
      .then(([tags, data]) => data instanceof Buffer ? decodeEntry(String(tags).split(' '), data) : undefined)
      .catch(warn('read from'))
    return { entry, store: mayWrite ? store : undefined, drop: () => inBackground(run('drop', `${name}:${key}`, []).catch(warn('removed from'))) }
  }
}
