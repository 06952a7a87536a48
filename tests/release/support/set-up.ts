// Once a run: takes each release from history, builds it, and has its plugin seed the WordPress that the tests copy.
import { mkdir, mkdtemp, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { seedDemo } from '../../../scripts/demo-content/seed'
import { buildRelease } from '../../../scripts/releases/build'
import { unpackRelease } from '../../../scripts/releases/history'
import { findBrowser } from '../../../scripts/support/browser'
import { buildFrontEnd } from '../../../scripts/support/build'
import { workDir } from '../../../scripts/support/paths'
import { startWordPress } from '../../../scripts/wordpress/embedded'
import { buildSites, packToday } from './builds'
import { releases } from './releases'

export default async function ({ provide }) {
  for (const release of releases) await unpackRelease(release)

  await mkdir(join(workDir, 'sites'), { recursive: true })
  const scratch = await mkdtemp(join(workDir, 'sites/release-'))
  const prepareReleases = async () => {
    for (const release of releases) {
      const dir = join(scratch, release.seeded)
      await (await startWordPress({ dir, frontEndUrl: '', plugin: release.plugin, seed: seedDemo })).stop()
      provide(release.entries.frontEnd, await buildRelease(release))
    }
    provide('browser', await findBrowser())
  }
  const prepareToday = async () => {
    provide('entry', await buildFrontEnd())
    const tarball = await packToday(scratch)
    for (const release of releases) {
      for (const [name, entry] of Object.entries(await buildSites(release, tarball))) provide(name, entry)
    }
  }
  await Promise.all([prepareReleases(), prepareToday()])

  provide('scratch', scratch)
  return () => rm(scratch, { recursive: true, force: true })
}
