import { existsSync, readFileSync } from 'node:fs'
import { cp, mkdir, rename, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { extract } from 'tar'
import { buildFrontEnd, nuxtBin } from '../../../scripts/support/build'
import { root } from '../../../scripts/support/paths'
import { npm, run } from '../../../cli/support/processes'
import { step } from '../../../cli/support/progress'

const readManifest = dir => JSON.parse(readFileSync(join(dir, 'package.json'), 'utf8'))

/** The part of a version that a caret range holds fixed: `3` of `^3.21.0`, and `0.11` of `^0.11.3`. */
const line = version => /(?:0\.)*\d+/.exec(version)[0]

/** Whether today's packages are ones that the release's own ranges could install. */
function fitsInstalledPackages(source) {
  const { dependencies, devDependencies: { nuxt } } = readManifest(source)
  return Object.entries({ ...dependencies, nuxt }).every(([name, range]) => {
    const installed = join(root, 'node_modules', name)
    return existsSync(installed) && line(readManifest(installed).version) === line(range)
  })
}

/** Builds a release's own front end, once for each commit, and returns the server's entry file. */
export async function buildRelease({ version, dir, source }) {
  const output = join(dir, 'output')
  if (!existsSync(output)) {
    await step(`Building the front end of ${version}`, async () => {
      // The source lies below the working copy, so Node finds today's packages unless it has its own.
      const sharesPackages = fitsInstalledPackages(source)
      if (!sharesPackages) await npm(['ci', '--include=dev', '--no-audit', '--no-fund'], source)
      const nuxt = sharesPackages ? nuxtBin : join(source, 'node_modules/nuxt/bin/nuxt.mjs')
      const env = { ...process.env, NODE_ENV: 'production', NITRO_PRESET: 'node-server', NUXT_TELEMETRY_DISABLED: '1' }
      await run(process.execPath, [nuxt, 'build'], { cwd: source, env })
      await rename(join(source, '.output'), output)
    })
  }
  return join(output, 'server/index.mjs')
}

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
