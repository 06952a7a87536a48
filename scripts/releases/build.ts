import { existsSync, readFileSync } from 'node:fs'
import { rename } from 'node:fs/promises'
import { join } from 'node:path'
import { npm, run } from '../../cli/support/processes'
import { step } from '../../cli/support/progress'
import { nuxtBin } from '../support/build'
import { root } from '../support/paths'
import type { Release } from './releases'

interface Manifest {
  version: string
  dependencies: Record<string, string>
  devDependencies: { nuxt: string }
}

const readManifest = (dir: string): Manifest => JSON.parse(readFileSync(join(dir, 'package.json'), 'utf8')) as Manifest

/** The part of a version that a caret range holds fixed: `3` of `^3.21.0`, and `0.11` of `^0.11.3`. */
const line = (version: string): string => /(?:0\.)*\d+/.exec(version)![0]

/** Whether today's packages are ones that the release's own ranges could install. */
function fitsInstalledPackages(source: string): boolean {
  const { dependencies, devDependencies: { nuxt } } = readManifest(source)
  return Object.entries({ ...dependencies, nuxt }).every(([name, range]) => {
    const installed = join(root, 'node_modules', name)
    return existsSync(installed) && line(readManifest(installed).version) === line(range)
  })
}

/** Builds a release's own front end, once for each commit, and returns the server's entry file. */
export async function buildRelease({ version, dir, source }: Release): Promise<string> {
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
