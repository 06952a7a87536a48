import { setTimeout as sleep } from 'node:timers/promises'
import { waitUntil } from '../../cli/support/processes'
import type { RedisServer } from '../support/redis'
import { holdBack } from '../support/redis-groups'
import type { RedisGroup } from '../support/redis-groups'

/** Long enough for the editors to purge some pages that the replica holds. */
const LAG_MS = 3000

/** The ways in which a primary is replaced. In each, the replica that takes over lacks the last purges. */
export function failovers(group: RedisGroup, downMs: number): (() => Promise<void>)[] {
  function failOver(begin: (primary: RedisServer, replica: RedisServer) => unknown, mend?: (primary: RedisServer) => unknown): () => Promise<void> {
    return async () => {
      const { primary, replica } = await group.pair()
      const release = await holdBack(replica)
      await sleep(LAG_MS)
      await begin(primary, replica)
      const isPromoted = async (): Promise<boolean> => String(await replica.command('role')).startsWith('master')
      await Promise.all([sleep(downMs - LAG_MS), waitUntil(replica, 'The new primary', isPromoted)])
      await release()
      await mend?.(primary)
    }
  }

  return [
    failOver(primary => primary.signal('SIGKILL'), primary => group.restart(primary)),
    failOver(primary => primary.signal('SIGSTOP'), primary => primary.signal('SIGCONT')),
    // The old primary lives on, and takes writes until it hears that it has been replaced.
    failOver((_, replica) => group.promote(replica)),
    ...group.reshard ? [group.reshard] : [],
  ]
}
