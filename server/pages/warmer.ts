export interface WarmerOptions {
  /** Renders a page into the cache, unless it is there. */
  warm: (path: string, reads: number) => Promise<void>
  /** The home page and where it leads. */
  entryPages: () => Promise<string[]>
  /** How many pages may wait. The most read stay. */
  limit: number
}

export interface Warmer {
  /** Queues the pages that a purge removed. */
  again: (pages: { path: string, reads: number }[]) => void
  /** Queues the entry pages. */
  start: () => void
  totals: { pages: number }
}

/** Leaves most of a small host's PHP workers to visitors and editors. */
const CONCURRENCY = 2

/** The page that someone opens right after a save has WordPress to itself for this long. A second save often follows, too. */
const HEAD_START_MS = 250

const later = (work: () => unknown): unknown => setTimeout(work, HEAD_START_MS).unref()

/** A page passes half of its reads on, so one that nobody comes back to drops out after a few purges. */
const MIN_READS = 0.25

/** Renders the pages that matter before a visitor has to wait for them. */
export function createWarmer({ warm, entryPages, limit }: WarmerOptions): Warmer {
  const totals = { pages: 0 }
  let queue: { path: string, reads: number }[] = []
  let workers = 0

  async function work(): Promise<void> {
    for (let page = queue.shift(); page; page = queue.shift()) {
      // After a failure, WordPress has enough to do without this.
      await warm(page.path, page.reads / 2).then(() => totals.pages++, () => (queue = []))
    }
    workers--
  }

  function add(pages: typeof queue): void {
    const ranked = [...queue, ...pages.filter(page => page.reads >= MIN_READS)].sort((a, b) => b.reads - a.reads)
    const seen = new Set<string>()
    queue = ranked.filter(({ path }) => seen.size < limit && !seen.has(path) && seen.add(path))
    for (; workers < Math.min(CONCURRENCY, queue.length); workers++) later(work)
  }

  function start(): void {
    if (limit > 0) later(() => entryPages().then(paths => add(paths.map(path => ({ path, reads: 1 }))), () => {}))
  }

  return {
    totals,
    start,
    again(pages) {
      add(pages)
      // The main site's home page may lead to a new post now.
      if (pages.some(({ path }) => /(?:^|@ )\/$/.test(path))) start()
    },
  }
}
