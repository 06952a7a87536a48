import { EventEmitter } from 'node:events'
import type { Platen } from '../../../../server/platen'
import type { PurgeRecord } from '../contract'

export interface KeptPurge extends PurgeRecord {
  /** Of the REST answers that it removed. */
  keys: Set<string>
}

const MAX_PURGES = 50

/** The latest purges of this dev server, the newest first. */
export const purges: KeptPurge[] = []

/** Emits `purge`, and `close` when the dev server is about to be replaced. */
export const news = new EventEmitter().setMaxListeners(0)

export function recordPurges({ localPurger, stores }: Platen): void {
  let keys = new Set<string>()
  stores.rest.onPurge = purged => purged.forEach(({ key }) => keys.add(key))
  localPurger.watchers.push((source, { tags }, removed) => {
    if (tags.length > 0) {
      purges.unshift({ at: Date.now(), source, tags, removed, keys })
      purges.splice(MAX_PURGES)
      news.emit('purge')
    }
    keys = new Set()
  })
}
