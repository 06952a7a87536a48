import { z } from 'zod'
import { ALL } from '../cache/tags'
import type { Log } from '../log'
import { Refusal } from '../refusal'
import { Outage } from '../wordpress/outage'
import { MAX_SKEW_SECONDS } from '../wordpress/signing'
import type { Purger } from './purger'

export const journalSchema = z.object({
  /** Only the plugin looks inside it. */
  cursor: z.string(),
  /** The journal cannot tell what has changed since the cursor. */
  reset: z.boolean(),
  entries: z.array(z.object({ uid: z.string(), tags: z.array(z.string()) })),
  /** WP-Cron has work due. */
  cron: z.boolean(),
  time: z.number(),
  url: z.string(),
})

export interface CatchUpOptions {
  readJournal: (cursor: string) => Promise<z.infer<typeof journalSchema>>
  purger: Purger
  runCron: () => void
  intervalMs: number
  log: Log
}

export interface CatchUp {
  /** Reads the journal now, and from then on at the interval. */
  start: () => void
  /** Reads the journal now, if it has been started. */
  hurry: () => void
  stop: () => void
  /** Every read of WordPress waits for this, so that the first cursor is older than all that is cached. */
  beforeRead: () => Promise<void>
  status: {
    state: 'off' | 'starting' | 'ok' | 'unreachable' | 'refused' | 'unsupported'
    /** Every change before this moment has been purged. */
    completeAt?: number
    /** The WordPress Address, by its own word. */
    url?: string
  }
}

const OUTAGE_RETRY_MS = 5000
const MAX_FIRST_WAIT_MS = 2000

/** Follows the plugin's journal, and purges what no webhook has. */
export function createCatchUp({ readJournal, purger, runCron, intervalMs, log }: CatchUpOptions): CatchUp {
  const status: CatchUp['status'] = { state: 'off' }
  let cursor = ''
  let hasRead = false
  let timer: NodeJS.Timeout | undefined
  let running: Promise<void> | undefined
  let first: Promise<unknown> | undefined

  async function read(): Promise<void> {
    const askedAt = Date.now()
    const answer = await readJournal(cursor)
    const missed = answer.entries.filter(({ uid }) => !purger.hasPurged(uid))
    if (answer.reset && hasRead) purger.purge('journal', [ALL])
    else if (missed.length > 0) purger.purge('journal', [...new Set(missed.flatMap(({ tags }) => tags))], missed.map(({ uid }) => uid))
    cursor = answer.cursor
    Object.assign(status, { state: 'ok', completeAt: askedAt, url: answer.url })

    if (answer.cron) runCron()
    const skew = Math.round(Math.abs(Date.now() / 1000 - answer.time))
    if (skew > MAX_SKEW_SECONDS) {
      log.throttled('clock_skew', `The clocks of WordPress and this server are ${skew} s apart, so webhooks are refused and edits wait for the journal. Set both by NTP.`)
    }
  }

  function fail(error: unknown): void {
    if (error instanceof Outage) {
      status.state = 'unreachable'
    }
    else if (error instanceof Refusal && error.code === 'rest_no_route') {
      status.state = 'unsupported'
      log.once('journal_unsupported', 'WordPress has no journal, so an edit that no webhook reports shows only when the cache ages.')
    }
    else {
      status.state = 'refused'
      log.throttled('journal_refused', `The journal cannot be read, so a lost webhook is not made up for. ${(error as Error).message}`)
    }
  }

  function run(): Promise<void> {
    clearTimeout(timer)
    const startedAt = Date.now()
    return running ??= read().catch(fail).finally(() => {
      running = undefined
      const wait = status.state === 'unreachable' ? Math.min(intervalMs, OUTAGE_RETRY_MS) : intervalMs
      // A slow WordPress still gets a pause between two reads.
      if (first) timer = setTimeout(run, Math.max(wait - (Date.now() - startedAt), wait / 4)).unref()
    })
  }

  return {
    status,
    start() {
      status.state = 'starting'
      first ??= Promise.race([run(), new Promise(resolve => setTimeout(resolve, MAX_FIRST_WAIT_MS).unref())])
    },
    hurry: () => void (first && run()),
    stop() {
      first = undefined
      clearTimeout(timer)
    },
    async beforeRead() {
      await first
      hasRead = true
    },
  }
}
