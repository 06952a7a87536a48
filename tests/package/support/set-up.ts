// Once a run: makes the tarball and a git repository of the working tree, and finds a browser.
import { existsSync } from 'node:fs'
import { cp, mkdtemp, realpath, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { findBrowser } from '../../../scripts/support/browser'
import { root } from '../../../scripts/support/paths'
import { npm, run } from '../../../cli/support/processes'
import { downloadSources } from '../../../scripts/wordpress/files'
import { choosePhp } from '../../../scripts/wordpress/php'
import { readStack } from '../../../scripts/wordpress/stack'

async function commitWorkingTree(repository) {
  const listed = await run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: root })
  for (const file of listed.split('\0').filter(file => file && existsSync(join(root, file)))) await cp(join(root, file), join(repository, file))

  const config = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false']
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Test']]) await run('git', [...config, ...args], { cwd: repository })
}

export default async function ({ provide }) {
  // Outside the repository, where its node_modules cannot make up for a missing dependency.
  const scratch = await realpath(await mkdtemp(join(tmpdir(), 'platen-package-')))
  const [packed] = JSON.parse(await npm(['pack', '--json', '--silent', '--pack-destination', scratch], root))
  await commitWorkingTree(join(scratch, 'repository'))

  // The test files would race to download these.
  const stack = readStack()
  await downloadSources(stack.version)
  await choosePhp(stack)

  provide('scratch', scratch)
  provide('tarball', join(scratch, packed.filename))
  provide('packedFiles', packed.files.map(file => file.path).sort())
  provide('gitUrl', `git+${pathToFileURL(join(scratch, 'repository'))}`)
  provide('browser', await findBrowser())
  return () => rm(scratch, { recursive: true, force: true })
}
