// Once a run: builds the front end, finds a browser, and seeds the WordPress that each test file copies.
import { readFileSync } from 'node:fs'
import { mkdir, mkdtemp, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { seedDemo } from '../../scripts/demo-content/seed'
import { findBrowser } from '../../scripts/support/browser'
import { buildFrontEnd } from '../../scripts/support/build'
import { root, workDir } from '../../scripts/support/paths'
import { startWordPress } from '../../scripts/wordpress/embedded'

export default async function ({ provide, vitest }) {
  await mkdir(join(workDir, 'sites'), { recursive: true })
  const scratch = await mkdtemp(join(workDir, 'sites/test-'))
  const seed = async () => {
    await (await startWordPress({ dir: join(scratch, 'seeded'), frontEndUrl: '', seed: seedDemo })).stop()
    provide('browser', await findBrowser())
  }
  const build = async () => {
    provide('entry', await buildFrontEnd())
    if (!vitest.state.getPaths().some(file => readFileSync(file, 'utf8').includes('layerEntry'))) return
    provide('layerEntry', await buildFrontEnd('test-layer', join(root, 'tests/fixtures/layer')))
  }
  await Promise.all([seed(), build()])

  provide('scratch', scratch)
  return () => rm(scratch, { recursive: true, force: true })
}
