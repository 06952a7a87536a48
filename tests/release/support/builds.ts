import { cp, mkdir, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { extract } from 'tar'
import { buildFrontEnd } from '../../../scripts/support/build'
import { root } from '../../../scripts/support/paths'
import { npm } from '../../../cli/support/processes'

/** Packs the working copy as `npm publish` would, and returns the tarball. */
export async function packToday(destination) {
  const output = await npm(['pack', '--silent', '--pack-destination', destination], root)
  return join(destination, output.trim().split('\n').at(-1))
}

/**
 * Builds the release's two sites on today's package. They extend a relative path, so they are
 * copied into the unpacked tarball, to where they lay in the repository, and need no edit.
 */
export async function buildSites({ dir, source, entries }, tarball) {
  const today = join(dir, 'today')
  await rm(today, { recursive: true, force: true })
  await mkdir(today)
  await extract({ file: tarball, cwd: today, strip: 1 })

  const built = {}
  for (const [name, path] of [[entries.layer, 'tests/fixtures/layer'], [entries.places, 'examples/places']]) {
    await cp(join(source, path), join(today, path), { recursive: true })
    built[name] = await buildFrontEnd(name, join(today, path))
  }
  return built
}
