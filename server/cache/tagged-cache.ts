import type { Entry, Fill, FillReason, Lookup, Tier } from './entry'
import type { Spares } from './purge'
import { PurgedKeys } from './purged-keys'
import { Store } from './store'
import type { Stored } from './store'

export interface Purged<V> {
  key: string
  value: V
  reads: number
}

export interface TaggedCacheOptions<V> {
  /** Bounds the entries, their keys and their share of the tag index. */
  maxBytes: number
  /** How long an entry rests after a refresh that brought nothing fresh. */
  retryMs?: number
  now?: () => number
  /** Hears of each refresh that no reader waits for. */
  onRefresh?: (refresh: Promise<unknown>) => void
  tier?: Tier<V>
  /** Marks what a flood is made of, which has to be read more often before it is kept. */
  isMinor?: (key: string, value: V) => boolean
}

interface Slot<V> extends Stored {
  entry: Entry<V>
  flightId: number
  refreshAt: number
  reads: number
  readsToKeep: number
}

interface Made<V> {
  entry: Entry<V>
  isFromTier: boolean
}

interface Flight<V> {
  id: number
  /** What has been purged since the fill began. Its own tags are not known until it ends. */
  purged: Set<string> | 'all'
  landed: Promise<Made<V> & { outdated: boolean }>
}

const MAX_ATTEMPTS = 3
const MAX_REPORTED = 2000
const MAX_NOTED_TAGS = 10_000
const READS_TO_KEEP = { usual: 2, minor: 8 }
const SLOT_BYTES = 400
const TAG_BYTES = 120

const sizeOf = (entry: Entry<unknown>, key: string): number => entry.bytes + key.length + entry.tags.length * TAG_BYTES + SLOT_BYTES

/** A byte-bounded LRU cache whose entries are purged by tag, and whose misses are coalesced. */
export class TaggedCache<V> {
  /** How many lookups have had each result. */
  readonly totals: Record<Lookup<V>['result'], number> = { hit: 0, stale: 0, miss: 0, collapsed: 0 }
  /** Hears what a purge removed: for a purge of everything, the most recently used. */
  onPurge?: (purged: Purged<V>[]) => void
  readonly #slots: Store<Slot<V>>
  readonly #missed = new PurgedKeys()
  readonly #flights = new Set<Flight<V>>()
  /** The flights that a reader may join: those that began after the last purge. */
  readonly #joinable = new Map<string, Flight<V>>()
  readonly #retryMs: number
  readonly #now: () => number
  readonly #onRefresh: TaggedCacheOptions<V>['onRefresh']
  readonly #tier: Tier<V> | undefined
  readonly #isMinor: TaggedCacheOptions<V>['isMinor']
  #lastFlightId = 0
  #lastForgottenId = 0

  constructor({ maxBytes, retryMs = 2000, now = Date.now, onRefresh, tier, isMinor }: TaggedCacheOptions<V>) {
    this.#isMinor = isMinor
    this.#onRefresh = onRefresh
    this.#tier = tier
    this.#retryMs = retryMs
    this.#now = now
    this.#slots = new Store(maxBytes)
  }

  get size(): { entries: number, bytes: number, tags: number } {
    return this.#slots.size
  }

  /** The value of an entry that has not aged. This counts as a hit. */
  fresh(key: string): V | undefined {
    const slot = this.#slots.get(key)
    if (!slot || slot.entry.freshUntil <= this.#now()) return undefined
    this.#addReads(slot, 1)
    this.totals.hit++
    return slot.entry.value
  }

  /** An entry as it is stored, aged or not. */
  peek(key: string): Entry<V> | undefined {
    return this.#slots.peek(key)?.entry
  }

  /** The value of an entry that has not aged, without counting. */
  peekFresh(key: string): V | undefined {
    const entry = this.#slots.peek(key)?.entry
    return entry && entry.freshUntil > this.#now() ? entry.value : undefined
  }

  /**
   * Answers from the cache, or else from `fill`. An aged entry is served at once and refreshed in
   * the background. With `awaitRefresh`, or once it has expired, it is served only when that refresh fails.
   */
  async fetch(key: string, fill: Fill<V>, { awaitRefresh = false } = {}): Promise<Lookup<V>> {
    const lookup = await this.#lookUp(key, fill, awaitRefresh)
    this.totals[lookup.result]++
    this.#addReads(this.#slots.peek(key), 1)
    return lookup
  }

  /** Fills a key ahead of its readers, as if it had had `reads` of them. */
  async warm(key: string, fill: Fill<V>, reads: number): Promise<void> {
    if (this.#slots.peek(key)) return
    await this.#lookUp(key, fill, false)
    this.#addReads(this.#slots.peek(key), reads)
  }

  #addReads(slot: Slot<V> | undefined, reads: number): void {
    if (slot && (slot.reads += reads) >= slot.readsToKeep && !slot.isKept) this.#slots.keep(slot)
  }

  async #lookUp(key: string, fill: Fill<V>, awaitRefresh: boolean): Promise<Lookup<V>> {
    for (let attempt = 1; ; attempt++) {
      const slot = this.#slots.get(key)
      const now = this.#now()
      if (slot && slot.entry.freshUntil > now) return { entry: slot.entry, result: 'hit' }
      if (slot && slot.refreshAt > now) return { entry: slot.entry, result: 'stale' }

      const joined = this.#joinable.get(key)
      const flight = joined ?? this.#takeOff(key, fill, slot ? 'refresh' : this.#missed.has(key) ? 'refill' : attempt > 1 ? 'retry' : 'miss')
      if (slot && !awaitRefresh && (slot.entry.expiresAt ?? Infinity) > now) {
        if (!joined) this.#onRefresh?.(flight.landed.catch(() => {}))
        return { entry: slot.entry, result: 'stale' }
      }

      try {
        const { entry, outdated, isFromTier } = await flight.landed
        if (joined && entry.reuse === 'none') return { entry: { ...await fill('miss'), reuse: 'none' }, result: 'miss' }
        if (isFromTier && !outdated) {
          const isFresh = entry.freshUntil > this.#now()
          // The next turn finds the aged entry stored, and refreshes it.
          if (!isFresh && this.#slots.peek(key) && attempt < MAX_ATTEMPTS) continue
          return { entry, result: isFresh ? 'hit' : 'stale' }
        }
        // Purges that never pause must not starve a reader. The last fill began after they asked,
        // so it is as new as an uncached answer would be.
        if (!outdated || attempt === MAX_ATTEMPTS) return { entry, result: joined ? 'collapsed' : 'miss' }
      }
      catch (error) {
        const survivor = this.#slots.get(key)
        if (survivor) return { entry: survivor.entry, result: 'stale' }
        throw error
      }
    }
  }

  /** Removes the entries that carry any of these tags, stored or in flight. Returns how many were stored. */
  purge(tags: readonly string[], spares?: Spares): number {
    this.#joinable.clear()
    for (const flight of this.#flights) {
      const { purged } = flight
      if (purged === 'all' || purged.size + tags.length > MAX_NOTED_TAGS) flight.purged = 'all'
      else tags.forEach(tag => purged.add(tag))
    }
    return this.#remove(this.#slots.tagged(tags), spares)
  }

  #remove(reached: Slot<V>[], spares: Spares | undefined): number {
    const slots = spares ? reached.filter(({ entry }) => !spares(entry)) : reached
    this.#missed.add(slots, this.size.entries)
    slots.forEach(({ key }) => this.#slots.delete(key))
    this.#report(slots)
    return slots.length
  }

  purgeAll(spares?: Spares): number {
    this.#joinable.clear()
    this.#flights.forEach(flight => (flight.purged = 'all'))
    if (spares) return this.#remove(this.#slots.foremost(Infinity), spares)
    const slots = this.#slots.foremost(Infinity)
    this.#missed.add(slots, slots.length)
    this.#slots.clear()
    this.#report(slots.slice(0, MAX_REPORTED))
    return slots.length
  }

  /** Keeps all that is stored or in flight from later readers. Unlike a purge, it lets those who are waiting have their fills. */
  forget(): void {
    this.#joinable.clear()
    this.#lastForgottenId = this.#lastFlightId
    this.#slots.clear()
  }

  #report(purged: Slot<V>[]): void {
    this.onPurge?.(purged.map(({ key, entry, reads }) => ({ key, value: entry.value, reads })))
  }

  #takeOff(key: string, fill: Fill<V>, reason: FillReason): Flight<V> {
    const flight: Flight<V> = {
      id: ++this.#lastFlightId,
      purged: new Set(),
      landed: this.#make(key, fill, reason).then(
        (made) => {
          this.#end(key, flight)
          return this.#land(key, flight, made, reason)
        },
        (error: unknown) => {
          this.#end(key, flight)
          const slot = this.#slots.peek(key)
          if (slot) slot.refreshAt = this.#now() + this.#retryMs
          throw error
        },
      ),
    }
    // Nobody waits for a refresh in the background. Fills report their own failures.
    flight.landed.catch(() => {})
    this.#flights.add(flight)
    this.#joinable.set(key, flight)
    return flight
  }

  async #make(key: string, fill: Fill<V>, reason: FillReason): Promise<Made<V>> {
    const shared = await this.#tier?.(key, reason)
    // An aged entry that this cache has no room for would never be refreshed.
    const isUsable = (entry: Entry<V>): boolean => entry.freshUntil > this.#now() || (reason !== 'refresh' && sizeOf(entry, key) <= this.#slots.maxBytes)
    if (shared?.entry && isUsable(shared.entry)) return { entry: shared.entry, isFromTier: true }

    const entry = await fill(shared?.isRefill && reason !== 'refresh' ? 'refill' : reason).catch((error: unknown) => {
      shared?.end?.(true)
      throw error
    })
    if (entry.reuse === 'store') shared?.store?.(entry)
    // It has turned private, or into an error. Only an outage leaves an aged entry in place.
    else if (shared?.entry) shared.drop()
    shared?.end?.(false)
    return { entry, isFromTier: false }
  }

  #end(key: string, flight: Flight<V>): void {
    this.#flights.delete(flight)
    if (this.#joinable.get(key) === flight) this.#joinable.delete(key)
  }

  #land(key: string, { id, purged }: Flight<V>, { entry, isFromTier }: Made<V>, reason: FillReason): Awaited<Flight<V>['landed']> {
    if (purged === 'all' || entry.tags.some(tag => purged.has(tag))) {
      return { entry: { ...entry, reuse: entry.reuse === 'none' ? 'none' : 'share' }, outdated: true, isFromTier }
    }

    const previous = this.#slots.peek(key)
    if (id > (previous?.flightId ?? this.#lastForgottenId)) {
      this.#slots.delete(key)
      if (entry.reuse === 'store') {
        const now = this.#now()
        const refreshAt = reason === 'refresh' && entry.freshUntil <= now && (entry.expiresAt ?? Infinity) > now ? now + this.#retryMs : 0
        const readsToKeep = READS_TO_KEEP[this.#isMinor?.(key, entry.value) ? 'minor' : 'usual']
        const slot = { key, tags: entry.tags, size: sizeOf(entry, key), isKept: false, entry, flightId: id, refreshAt, reads: previous?.reads ?? 0, readsToKeep }
        this.#slots.set(slot)
        if (this.#missed.take(key) || previous?.isKept) this.#slots.keep(slot)
      }
    }
    return { entry, outdated: false, isFromTier }
  }
}
