/** Whether something was made after a journal entry, whose purge reaches these tags or, without any, everything. */
export type IsAfter = (uid: string, reached?: ReadonlySet<string>) => boolean

/** What was asked for, and which answer that had. */
export interface Reading {
  target: object
  version: string
}

export interface Entry<V> {
  value: V
  tags: readonly string[]
  bytes: number
  /** When the entry starts to count as aged, in milliseconds since the epoch. */
  freshUntil: number
  /** When it is known to go wrong, as a nonce does. From then on its readers wait for the refresh, and no CDN may have it. */
  expiresAt?: number
  isAfter?: IsAfter
  /** All that it depends on, where that is known. */
  madeOf?: Reading[]
  /** Who may have it: later readers too, only those who are waiting now, or only the one who asked. */
  reuse: 'store' | 'share' | 'none'
}

export interface Lookup<V> {
  entry: Entry<V>
  /** `collapsed` is a miss that another reader's fill answered. */
  result: 'hit' | 'stale' | 'miss' | 'collapsed'
}

/** A `refill` is a miss of what was cached until a purge removed it. A `retry` follows a fill that a purge overtook. */
export type FillReason = 'miss' | 'refill' | 'retry' | 'refresh'

/** Makes a key's entry. It throws for an outage, which leaves an aged entry in place. */
export type Fill<V> = (reason: FillReason) => Promise<Entry<V>>

/** A cache behind this one, which other processes share. It never throws, and answers nothing while it is away. */
export type Tier<V> = (key: string, reason: FillReason) => Promise<{
  entry?: Entry<V>
  /** Stores the result of a fill that begins now, unless that has been purged meanwhile. */
  store?: (entry: Entry<V>) => void
  drop: () => void
  /** Whether the tier had the key until a purge. */
  isRefill?: boolean
  /** Hears that the fill has ended, after any `store` or `drop`. Other processes may be waiting for it. */
  end?: (hasFailed: boolean) => void
} | undefined>
