import { step } from '../support/progress'
import { compareSites } from './compare'
import type { CompareOptions, Difference } from './compare'

/** Compares two sites, prints each difference, and returns how many there are. */
export async function reportParity(label: string, wordpressUrl: string, frontEndUrl: string, options?: CompareOptions): Promise<number> {
  const found: Difference[] = []
  const visited = await step(`Comparing ${label}`, () => compareSites(wordpressUrl, frontEndUrl, difference => found.push(difference), options))
  for (const { path, wordpress, platen } of found) {
    console.log(`\n${path}\n  WordPress  ${Object.values(wordpress).join(' ')}\n  Platen     ${Object.values(platen).join(' ')}`)
  }
  console.log(`${visited.length} URLs, ${found.length} different`)
  return found.length
}
