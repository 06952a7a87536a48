import { LRUCache } from 'lru-cache'
import { TagIndex } from './tag-index'

export interface Stored {
  key: string
  tags: readonly string[]
  size: number
  /** Whether it is among the kept. Only the store changes this. */
  isKept?: boolean
}

/** What is new always has the rest, so that it can stay long enough to be read again. */
const KEPT_SHARE = 0.8

/**
 * Holds items within a budget of bytes, by key and by tag. Those that have been `keep`ed are evicted
 * only by one another, so a flood of URLs that are read once cannot push them out.
 */
export class Store<T extends Stored> {
  #trial!: LRUCache<string, T>
  #kept!: LRUCache<string, T>
  #index!: TagIndex

  constructor(readonly maxBytes: number) {
    this.clear()
  }

  get size(): { entries: number, bytes: number, tags: number } {
    return { entries: this.#trial.size + this.#kept.size, bytes: this.#bytes, tags: this.#index.size }
  }

  get #bytes(): number {
    return this.#trial.calculatedSize + this.#kept.calculatedSize
  }

  /** Counts as a use. */
  get(key: string): T | undefined {
    return this.#kept.get(key) ?? this.#trial.get(key)
  }

  peek(key: string): T | undefined {
    return this.#kept.peek(key) ?? this.#trial.peek(key)
  }

  /** An item that is larger than the whole budget is refused. */
  set(item: T): void {
    this.delete(item.key)
    if (item.size > this.maxBytes) return
    while (this.#bytes + item.size > this.maxBytes) {
      const { key, tags } = this.#trial.pop() ?? this.#kept.pop()!
      this.#index.remove(key, tags)
    }
    this.#trial.set(item.key, item)
    this.#index.add(item.key, item.tags)
  }

  keep(item: T): void {
    if (item.size > this.maxBytes * KEPT_SHARE || !this.#trial.delete(item.key)) return
    this.#kept.set(item.key, Object.assign(item, { isKept: true }))
    while (this.#kept.calculatedSize > this.maxBytes * KEPT_SHARE) {
      const oldest = this.#kept.pop()!
      this.#trial.set(oldest.key, Object.assign(oldest, { isKept: false }))
    }
  }

  delete(key: string): void {
    const item = this.peek(key)
    if (!item) return
    this.#index.remove(key, item.tags)
    if (item.isKept) this.#kept.delete(key)
    else this.#trial.delete(key)
  }

  /** Leaves the items to the garbage collector, so it takes no longer for more of them. */
  clear(): void {
    const create = (): LRUCache<string, T> => new LRUCache({ maxSize: Math.max(1, Math.floor(this.maxBytes)), sizeCalculation: ({ size }) => size })
    this.#trial = create()
    this.#kept = create()
    this.#index = new TagIndex()
  }

  tagged(tags: readonly string[]): T[] {
    return [...this.#index.keysOf(tags)].map(key => this.peek(key)!)
  }

  /** Some of the items: the kept first, and the most recently used first among each. */
  foremost(limit: number): T[] {
    const items: T[] = []
    for (const part of [this.#kept, this.#trial]) {
      for (const item of part.values()) if (items.push(item) >= limit) return items
    }
    return items
  }
}
