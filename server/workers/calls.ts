// What the primary and its workers ask of each other. docs/workers.md says who does what.
import type { Priority } from '../base/gate'
import type { Reading } from '../cache/entry'
import type { Purge } from '../cache/purge'
import type { CountWrite } from '../forms/guard'
import type { Health, Vitals } from '../operations/health'
import type { MetricValues } from '../operations/metrics'
import type { CatchUp, Journal } from '../purge/catch-up'
import type { PurgeSource } from '../purge/local-purger'
import type { PurgeEverywhere } from '../purge/purge-everywhere'
import type { Exchange } from '../wordpress/watch'

export interface SentEntry {
  tags: string[]
  data: Buffer
  madeOf: Reading[] | undefined
}

/** The primary has the entry, or else lends this worker the turn to make it. With neither, the worker makes it for itself. */
export interface Claim {
  entry?: SentEntry
  loan?: number
  isRefill?: boolean
}

/** How a loan has ended, and the entry that it has brought, if that may be stored. */
export interface Outcome {
  hasFailed: boolean
  entry?: SentEntry
}

/** What the primary knows from the journal. */
export interface JournalState {
  status: CatchUp['status']
  journal?: Journal
  /** The entries that are older than every read from now on. */
  earlier: string[]
}

export interface PrimaryCalls {
  /** Answers once the journal has been read for the first time. */
  join: () => Promise<JournalState>
  claim: (cache: string, key: string, isRefresh: boolean) => Promise<Claim>
  /** Lends a place at a gate. Nothing says that there is no room. */
  enter: (gate: string, priority?: Priority) => Promise<number | undefined>
  giveBack: (loan: number, outcome: Outcome) => void
  purgeEverywhere: PurgeEverywhere
  confirm: () => Promise<boolean>
  /** Runs the barrier, and says for how long memory may be used without asking again. */
  pass: () => Promise<{ hasHeardAll: boolean, trustedForMs: number }>
  countWrite: CountWrite
  exchanged: (exchange: Exchange) => void
  health: () => Promise<Health>
  metrics: () => Promise<string>
}

export interface WorkerCalls {
  purge: (source: PurgeSource, purge: Purge) => void
  follow: (state: JournalState) => void
  vitals: () => Vitals
  metrics: () => Promise<MetricValues>
  stop: () => void
}
