import { lstat, mkdir, rm, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'

export interface NewFile {
  /** Below the folder, with forward slashes. */
  path: string
  content: string | Uint8Array
  /** Only its owner may read it. */
  isPrivate?: boolean
}

/** Throws if any of the paths is taken. A link that leads nowhere counts too. */
export async function requireFree(folder: string, paths: string[], advice: string): Promise<void> {
  const found = await Promise.all(paths.map(path => lstat(join(folder, path)).then(() => path, () => [])))
  const taken = found.flat()
  if (taken.length > 0) throw new Error(`Nothing was written, because ${folder} already has ${taken.join(', ')}. ${advice}`)
}

/** Writes all of the files or none, and overwrites nothing. */
export async function writeNewFiles(folder: string, files: NewFile[]): Promise<void> {
  const made: string[] = []
  try {
    for (const { path, content, isPrivate } of files) {
      const file = join(folder, path)
      const firstNewFolder = await mkdir(dirname(file), { recursive: true })
      if (firstNewFolder) made.push(firstNewFolder)
      await writeFile(file, '', { flag: 'wx', mode: isPrivate ? 0o600 : 0o666 })
      made.push(file)
      await writeFile(file, content)
    }
  }
  catch (error) {
    for (const path of made) await rm(path, { recursive: true, force: true })
    const cause = (error as Error).message
    throw new Error(`Nothing was written (${cause}). Check that ${folder} can be a folder, and that this user may write there.`)
  }
}
