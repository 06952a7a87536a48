/** Finds keys by tag, so that a purge costs in proportion to what it removes. */
export class TagIndex {
  readonly #keys = new Map<string, Set<string>>()

  get size(): number {
    return this.#keys.size
  }

  add(key: string, tags: readonly string[]): void {
    for (const tag of tags) this.#keys.set(tag, (this.#keys.get(tag) ?? new Set<string>()).add(key))
  }

  remove(key: string, tags: readonly string[]): void {
    for (const tag of tags) {
      const keys = this.#keys.get(tag)
      if (keys?.delete(key) && keys.size === 0) this.#keys.delete(tag)
    }
  }

  keysOf(tags: readonly string[]): Set<string> {
    return new Set(tags.flatMap(tag => [...this.#keys.get(tag) ?? []]))
  }
}
