import { mkdtemp, readdir, readFile, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { packageRoot } from '../support/package-root'
import { npm } from '../support/processes'

/** Packs the copy of Platen that is running. Whether it came from a tarball, a git URL or a clone, the site gets the same version. */
export async function packPlaten(): Promise<Uint8Array> {
  const scratch = await mkdtemp(join(tmpdir(), 'platen-'))
  try {
    // On Windows, npm runs in a shell.
    await npm(['pack', '--ignore-scripts', process.platform === 'win32' ? `"${join(packageRoot, '.')}"` : packageRoot], scratch)
    const [name] = await readdir(scratch)
    return await readFile(join(scratch, name!))
  }
  catch (error) {
    throw new Error(`Platen could not be packed for the new site. That takes npm, which comes with Node.\n${(error as Error).message}`)
  }
  finally {
    await rm(scratch, { recursive: true, force: true })
  }
}
