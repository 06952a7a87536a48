export type Counted = 'pages' | 'feeds and sitemaps' | 'redirects' | 'copied files' | 'copies of images'

export interface Report {
  count: (kind: Counted) => void
  /** Notes that a path has a problem which does not stop the export. */
  warn: (problem: string, path: string) => void
  /** Such as "120 pages, 3 redirects". */
  totals: () => string
  warnings: () => string[]
}

const MAX_EXAMPLES = 10

/** Counts what an export writes, and what it leaves out. */
export function createReport(): Report {
  const counts = new Map<Counted, number>([['pages', 0]])
  const problems = new Map<string, { count: number, examples: string[] }>()

  return {
    count: kind => void counts.set(kind, (counts.get(kind) ?? 0) + 1),
    warn(problem, path) {
      const { count, examples } = problems.get(problem) ?? { count: 0, examples: [] }
      problems.set(problem, { count: count + 1, examples: [...examples, path].slice(0, MAX_EXAMPLES) })
    },
    totals: () => [...counts].map(([kind, count]) => `${count} ${kind}`).join(', '),
    warnings: () => [...problems].map(([problem, { count, examples }]) =>
      `${problem}: ${examples.join(', ')}${count > examples.length ? ` and ${count - examples.length} more` : ''}`),
  }
}
