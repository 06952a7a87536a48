import { join } from 'node:path'
import { workDir } from '../support/paths'

export interface Release {
  version: string
  commit: string
  /** Holds its `source`, and what is built from that. */
  dir: string
  source: string
}

/** Every release, oldest first. Add a line for each new one, and never remove one. */
export const RELEASES = [
  { version: '0.1.0', commit: 'bcb29d8eab37d5d0bf73ede5536acc92bd47c368' },
].map((release): Release => {
  const dir = join(workDir, 'releases', release.commit)
  return { ...release, dir, source: join(dir, 'source') }
})
