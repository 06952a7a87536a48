import { existsSync } from 'node:fs'
import { mkdir, rename, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { extract } from 'tar'
import { run } from '../../cli/support/processes'
import { root } from '../support/paths'
import { findProgram } from '../support/programs'
import type { Release } from './releases'

const git = (...args: string[]): Promise<string> => run('git', args, { cwd: root })

/** Why a commit cannot be read here, or nothing when it can. */
async function historyLacks(commit: string): Promise<string | undefined> {
  if (!findProgram('git')) return 'there is no git on the PATH. Install it'
  if (!existsSync(join(root, '.git'))) return 'this copy has no history, as in a tarball. Use a git clone'
  if (await git('cat-file', '-e', `${commit}^{commit}`).then(() => true, () => false)) return
  const isShallow = (await git('rev-parse', '--is-shallow-repository')).trim() === 'true'
  return isShallow ? 'this clone is shallow. Run "git fetch --unshallow"' : 'this clone lacks that commit. Fetch it from the project\'s repository'
}

/** Puts a release's files into its `source` folder, unless they are there. */
export async function unpackRelease({ version, commit, dir, source }: Release): Promise<void> {
  if (existsSync(source)) return
  const lacks = await historyLacks(commit)
  if (lacks) throw new Error(`Version ${version} has to be taken from commit ${commit.slice(0, 7)}, but ${lacks}.`)

  // The folder gets its name last, so an interrupted run leaves nothing that looks complete.
  const [file, partial] = [join(dir, 'source.tar'), join(dir, 'partial')]
  await rm(dir, { recursive: true, force: true })
  await mkdir(partial, { recursive: true })
  await git('archive', `--output=${file}`, commit)
  await extract({ file, cwd: partial })
  await rm(file)
  await rename(partial, source)
}
