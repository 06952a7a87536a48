/** The most that WordPress gives on one page. */
const MAX_IDS = 100

/**
 * Gathers the ids that are asked for in one tick into one call of `load`, sorted so that the same
 * ids make the same URL. Each caller waits for the call that has their id.
 */
export function createBatch(load: (ids: number[]) => Promise<void>): (id: number) => Promise<void> {
  let open: { ids: Set<number>, done: Promise<void> } | undefined

  return (id) => {
    if (!open || (open.ids.size >= MAX_IDS && !open.ids.has(id))) {
      const ids = new Set<number>()
      const done = new Promise(resolve => setTimeout(resolve)).then(() => {
        if (open?.ids === ids) open = undefined
        return load([...ids].sort((a, b) => a - b))
      })
      open = { ids, done }
    }
    open.ids.add(id)
    return open.done
  }
}
