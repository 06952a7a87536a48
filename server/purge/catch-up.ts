import { z } from 'zod'
import { inBackground } from '../base/background'
import type { Log } from '../base/log'
import { Outage } from '../base/outage'
import { Refusal } from '../base/refusal'
import { shareRuns, within } from '../base/timing'
import type { LatePurges } from '../cache/late-purges'
import type { FollowedJournal, Peers } from '../cache/peers'
import { mergePurges } from '../cache/purge'
import type { Purge } from '../cache/purge'
import { ALL } from '../cache/tags'
import { MAX_SKEW_SECONDS } from '../wordpress/signing'
import type { LocalPurger } from './local-purger'
import { URGENT_INTERVAL_MS } from './purge-everywhere'
import type { PurgeEverywhere } from './purge-everywhere'

export const journalSchema = z.object({
  /** Only the plugin looks inside it. */
  cursor: z.string(),
  /** The journal cannot tell what has changed since the cursor. */
  reset: z.boolean(),
  /** `delivered`: every target has acknowledged it. */
  entries: z.array(z.object({ uid: z.string(), tags: z.array(z.string()), delivered: z.boolean().default(false) })),
  /** After a reset: the entries before the cursor whose webhooks are still to come. */
  earlier: z.array(z.string()).default([]),
  /** A request has written, and has yet to say what. */
  writing: z.boolean().default(false),
  /** WP-Cron has work due. */
  cron: z.boolean(),
  time: z.number(),
  url: z.string(),
  folder: z.string().optional(),
  /** The keys of the answers that the Platen screen lists as too large. */
  too_large: z.array(z.string()).default([]),
  /** It is a network, or has a host for each language. */
  sites: z.boolean().default(false),
  /** The network's other sites that have a scheduled post due. */
  due_sites: z.array(z.number()).default([]),
})

export type Journal = z.infer<typeof journalSchema>

export interface CatchUpOptions {
  readJournal: (cursor: string) => Promise<Journal>
  localPurger: LocalPurger
  purgeEverywhere: PurgeEverywhere
  latePurges: LatePurges
  peers: Peers | undefined
  /** Hears what else each answer says. */
  onRead: (journal: Journal) => void
  /** Hears the status after each read, with the answer if there was one. */
  onStatus?: (status: CatchUp['status'], journal?: Journal) => void
  intervalMs: number
  /** A function is frozen between its requests, so it has `tick` called instead. */
  hasTimers: boolean
  hasCdn: boolean
  log: Log
}

export interface CatchUp extends FollowedJournal {
  /** Reads the journal now, and from then on at the interval. */
  start: () => void
  /** Settles when the first read has ended, or has taken too long. */
  started: () => Promise<unknown>
  /** Reads the journal now, if it has been started. */
  hurry: () => void
  /** Reads the journal if the interval has passed. */
  tick: () => void
  stop: () => void
  status: {
    state: 'off' | 'starting' | 'ok' | 'unreachable' | 'refused' | 'unsupported'
    /** Every change before this moment has been purged. */
    completeAt?: number
    /** The WordPress Address, by its own word. */
    url?: string
    /** Whether a save was under way at the last read. */
    isWriting?: boolean
  }
}

const OUTAGE_RETRY_MS = 5000
const MAX_FIRST_WAIT_MS = 2000

/** Follows the plugin's journal, and purges what no webhook has. */
export function createCatchUp(options: CatchUpOptions): CatchUp {
  const { localPurger, purgeEverywhere, latePurges, peers, intervalMs, hasTimers, hasCdn, log } = options
  const status: CatchUp['status'] = { state: 'off' }
  let cursor = ''
  let hasRead = false
  let isUrgent = false
  let dueAt = 0
  let timer: NodeJS.Timeout | undefined
  let first: Promise<unknown> | undefined

  async function readJournal(from: string): Promise<Journal> {
    const journal = await options.readJournal(from)
    // What another instance has published is not missed.
    if (journal.entries.length > 0) await peers?.sync()
    return journal
  }

  function purgeMissed({ reset, entries }: Journal): void {
    // The peer that an entry was heard from may have no CDN.
    const missed = entries.filter(({ uid, delivered }) => hasCdn && !delivered ? !localPurger.hasPassedOn(uid) : !localPurger.hasPurged(uid))
    const merge = (some: typeof missed): Purge => mergePurges(some.map(({ uid, tags }) => ({ tags, uids: [uid] })))
    if (reset) inBackground(purgeEverywhere('journal', { tags: [ALL], uids: [] }))
    // Whoever acknowledged an entry has purged the CDN.
    else if (missed.length > 0) inBackground(purgeEverywhere('journal', merge(missed), merge(missed.filter(({ delivered }) => !delivered)).tags))
  }

  async function read(): Promise<void> {
    const askedAt = Date.now()
    const answer = await readJournal(cursor)
    if (cursor) purgeMissed(answer)
    // Until now, nothing has gone from here into Redis, or into the CDN for long.
    else if (hasRead) localPurger.purge('journal', { tags: [ALL], uids: [] })
    cursor = answer.cursor
    if (answer.reset) latePurges.setEarlier(answer.earlier)
    Object.assign(status, { state: 'ok', completeAt: askedAt, url: answer.url, isWriting: answer.writing })

    options.onStatus?.(status, answer)
    options.onRead(answer)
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
    options.onStatus?.(status)
  }

  function nextInterval(): number {
    if (isUrgent && hasTimers && (status.state === 'ok' || status.state === 'unreachable')) return Math.min(intervalMs, URGENT_INTERVAL_MS)
    return status.state === 'unreachable' ? Math.min(intervalMs, OUTAGE_RETRY_MS) : intervalMs
  }

  const run = shareRuns(async () => {
    clearTimeout(timer)
    const startedAt = Date.now()
    dueAt = Infinity
    await read().catch(fail)
    const interval = nextInterval()
    // A slow WordPress still gets a pause between two reads.
    dueAt = Math.max(startedAt + interval, Date.now() + interval / 4)
    if (first && hasTimers) timer = setTimeout(run, dueAt - Date.now()).unref()
  })

  const hurry = (): void => first && inBackground(run())
  const hasNoJournal = (): boolean => status.state === 'off' || status.state === 'unsupported'

  return {
    status,
    cursor: () => cursor,
    start() {
      status.state = 'starting'
      first ??= hasTimers ? within(MAX_FIRST_WAIT_MS, run()) : Promise.resolve()
    },
    started: async () => first,
    // A read that is under way has just reached WordPress too.
    hurry: () => void (dueAt < Infinity && hurry()),
    tick: () => void (Date.now() >= dueAt && hurry()),
    setUrgent(value) {
      isUrgent = value
      if (value && hasTimers) hurry()
    },
    stop() {
      first = undefined
      clearTimeout(timer)
    },
    async beforeRead() {
      await first
      // A function's memory is checked for each request, not against the first cursor.
      hasRead = hasTimers
    },
    async confirm() {
      // After a failure, nobody waits. The next read at the interval shows when that is over.
      if (status.state === 'starting' || status.state === 'ok') await run()
      return status.state === 'ok' || hasNoJournal()
    },
    async replay(from) {
      if (!from || from === cursor || hasNoJournal()) return true
      const answer = await readJournal(from).catch(fail)
      if (answer) purgeMissed(answer)
      return Boolean(answer)
    },
  }
}
