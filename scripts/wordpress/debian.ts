// WordPress 6.1, the oldest that Platen supports, from Debian 12's packages.
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { cp, mkdir, mkdtemp, readdir, rename, rm } from 'node:fs/promises'
import { basename, join } from 'node:path'
import { run } from '../../cli/support/processes'
import { step } from '../../cli/support/progress'
import { workDir } from '../support/paths'

/** Debian moves the theme and three libraries to packages of their own, and links to the libraries. */
const PACKAGES = ['wordpress', 'wordpress-theme-twentytwentythree', 'php-getid3', 'libjs-underscore', 'libjs-cropper']

/** These lead to /etc. Debian's WordPress reads the system's CA bundle without the link. */
const LEFT_OUT = ['wp-config.php', '.htaccess', 'ca-bundle.crt']

const downloads = join(workDir, 'downloads')
const target = join(downloads, 'wordpress-6.1')

export function debianLacks(): string | undefined {
  if (existsSync(target)) return
  const { stdout } = spawnSync('apt-cache', ['show', '--no-all-versions', 'wordpress'], { encoding: 'utf8' })
  if (!/^Version: 6\.1\b/m.test(stdout ?? '')) return 'apt offers no WordPress 6.1 (use Debian 12, and run "apt-get update")'
}

/** Unpacks the packages, once, without installing them. Returns the folder of a plain WordPress. */
export async function downloadDebianWordPress(): Promise<string> {
  if (existsSync(target)) return target

  await step('Downloading WordPress 6.1 (11 MB)', async () => {
    await mkdir(downloads, { recursive: true })
    const scratch = await mkdtemp(join(downloads, 'partial-'))
    try {
      await run('apt-get', ['download', ...PACKAGES], { cwd: scratch }).catch((error: Error) => {
        throw new Error(`${error.message}\nRun "apt-get update", and try again.`)
      })
      for (const file of await readdir(scratch)) await run('dpkg-deb', ['-x', file, 'root'], { cwd: scratch })
      const plain = join(scratch, 'plain')
      await cp(join(scratch, 'root/usr/share/wordpress'), plain, { recursive: true, dereference: true, filter: path => !LEFT_OUT.includes(basename(path)) })
      await rename(plain, target).catch((error: unknown) => {
        // Test files run side by side, and another may have finished first.
        if (!existsSync(target)) throw error
      })
    }
    finally {
      await rm(scratch, { recursive: true, force: true })
    }
  })
  return target
}
