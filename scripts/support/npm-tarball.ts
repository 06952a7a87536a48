import { createHash } from 'node:crypto'
import { existsSync } from 'node:fs'
import { mkdir, mkdtemp, readdir, readFile, rename, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { extract } from 'tar'
import { npm } from '../../cli/support/processes'
import { step } from '../../cli/support/progress'
import { workDir } from './paths'

export interface Tarball {
  /** What the download is for, as shown to the user. */
  label: string
  name: string
  version: string
  integrity: string
  /** The folder inside the tarball that becomes the result. */
  folder: string
  /** What to keep of that folder. */
  parts: string[]
}

/** Unpacks parts of an npm package, once, without installing it or running any of it. */
export async function unpackTarball(tarball: Tarball): Promise<string> {
  const downloads = join(workDir, 'downloads')
  const target = join(downloads, `${tarball.name.replace(/^@.*\//, '')}-${tarball.version}`)
  if (tarball.parts.every(part => existsSync(join(target, part)))) return target

  await step(`Downloading ${tarball.label}`, async () => {
    await mkdir(downloads, { recursive: true })
    const scratch = await mkdtemp(join(downloads, 'partial-'))
    try {
      await npm(['pack', `${tarball.name}@${tarball.version}`, '--loglevel=error'], scratch)
      const file = join(scratch, (await readdir(scratch))[0]!)
      const integrity = `sha512-${createHash('sha512').update(await readFile(file)).digest('base64')}`
      if (integrity !== tarball.integrity) {
        throw new Error(`${tarball.name}@${tarball.version} does not match its pinned hash. Check your npm registry setting.`)
      }
      await extract({ file, cwd: scratch }, tarball.parts.map(part => `${tarball.folder}/${part}`))
      // An earlier download may have kept fewer parts.
      await rm(target, { recursive: true, force: true })
      await rename(join(scratch, tarball.folder), target)
    }
    finally {
      await rm(scratch, { recursive: true, force: true })
    }
  })
  return target
}
