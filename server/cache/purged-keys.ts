import type { Stored } from './store'

const MIN_ROOM = 2000

/** The keys that were cached until a purge, and have not been filled since. It has room for as many as the cache has ever held at a purge. */
export class PurgedKeys {
  /** Says whether each was kept. The oldest come first. */
  readonly #keys = new Map<string, boolean>()
  #room = MIN_ROOM

  has(key: string): boolean {
    return this.#keys.has(key)
  }

  add(items: Stored[], cached: number): void {
    for (const { key, isKept = false } of items) this.#keys.set(key, isKept)
    this.#room = Math.max(this.#room, cached)
    for (const key of this.#keys.keys()) {
      if (this.#keys.size <= this.#room) break
      this.#keys.delete(key)
    }
  }

  /** Forgets a key, and says whether it was kept. */
  take(key: string): boolean {
    const wasKept = this.#keys.get(key) ?? false
    this.#keys.delete(key)
    return wasKept
  }
}
