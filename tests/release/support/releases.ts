import { join } from 'node:path'
import { workDir } from '../../../scripts/support/paths'

/** Every release, oldest first. Add a line for each new one, and never remove one. */
const RELEASES = [
  { version: '0.1.0', commit: 'bcb29d8eab37d5d0bf73ede5536acc92bd47c368' },
]

export const releases = RELEASES.map(({ version, commit }) => {
  const dir = join(workDir, 'releases', commit)
  const source = join(dir, 'source')
  return {
    version,
    commit,
    dir,
    source,
    plugin: join(source, 'wordpress-plugin'),
    /** The demo site as this release's plugin left it, for `useSite`. */
    seeded: `seeded-${version}`,
    /** The names of its builds, for `useSite`. `layer` and `places` are built on today's package. */
    entries: { frontEnd: `front-end-${version}`, layer: `layer-${version}`, places: `places-${version}` },
  }
})
