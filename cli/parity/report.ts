import { step } from '../support/progress'
import { compareSites } from './compare'
import type { CompareOptions, Difference, ServedPage } from './compare'
import { summarize } from './summary'

/** Compares two sites, prints each difference, and returns how many there are. */
export async function reportParity(label: string, wordpressUrl: string, frontEndUrl: string, options?: CompareOptions): Promise<number> {
  const found: Difference[] = []
  const pages: ServedPage[] = []
  const visited = await step(`Comparing ${label}`, () => compareSites(wordpressUrl, frontEndUrl, difference => found.push(difference), { ...options, onPage: page => pages.push(page) }))
  for (const { path, wordpress, platen } of found) {
    console.log(`\n${path}\n  WordPress  ${Object.values(wordpress).join(' ')}\n  Platen     ${Object.values(platen).join(' ')}`)
  }
  console.log(`${visited.length} URLs, ${found.length} different`)
  console.log(summarize(pages, found).join('\n'))
  return found.length
}
