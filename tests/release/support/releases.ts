import { join } from 'node:path'
import { RELEASES } from '../../../scripts/releases/releases'

export const releases = RELEASES.map(release => ({
  ...release,
  plugin: join(release.source, 'wordpress-plugin'),
  /** The demo site as this release's plugin left it, for `useSite`. */
  seeded: `seeded-${release.version}`,
  /** The names of its builds, for `useSite`. `layer` and `places` are built on today's package. */
  entries: { frontEnd: `front-end-${release.version}`, layer: `layer-${release.version}`, places: `places-${release.version}` },
}))
