import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { recordPath } from '../../shared/export/records'

export interface Output {
  /** Writes a file at a path that `fileOf` has given. */
  write: (file: string, contents: string, options?: { keepExisting: boolean }) => void
  /** Makes room for a file, and returns where it goes on disk. */
  prepare: (file: string) => string
  writeRecord: (key: string, value: unknown) => void
  readRecord: <T>(key: string) => T | undefined
}

/** What file systems allow a name, less room for an extension. */
const MAX_NAME_BYTES = 250

/** The file or folder that a file server looks up for a path. Undefined when no file can have that name. */
export function fileOf(path: string): string | undefined {
  try {
    const names = path.split('/').map(decodeURIComponent)
    return names.some(name => /^\.\.?$|[/\\\p{Cc}]/u.test(name) || Buffer.byteLength(name) > MAX_NAME_BYTES) ? undefined : names.join('/')
  }
  catch {
    // The path is not UTF-8.
    return undefined
  }
}

/** The export's folder. Its calls are synchronous, so that two pages cannot race for one name. */
export function createOutput(dir: string): Output {
  function prepare(file: string): string {
    // With permalinks that end in .html, /post.html/2 needs the post's file to become a folder.
    for (const { index } of file.matchAll(/(?<=\.\w+)\//g)) {
      const above = join(dir, file.slice(0, index))
      if (!statSync(above, { throwIfNoEntry: false })?.isFile()) continue
      renameSync(above, `${above}~`)
      mkdirSync(above)
      renameSync(`${above}~`, join(above, 'index.html'))
    }
    const target = join(dir, file)
    mkdirSync(dirname(target), { recursive: true })
    return statSync(target, { throwIfNoEntry: false })?.isDirectory() ? join(target, 'index.html') : target
  }

  return {
    prepare,
    write(file, contents, options) {
      const target = prepare(file)
      if (!options?.keepExisting || !existsSync(target)) writeFileSync(target, contents)
    },
    writeRecord: (key, value) => writeFileSync(prepare(recordPath(key)), JSON.stringify(value)),
    readRecord(key) {
      const file = join(dir, recordPath(key))
      return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined
    },
  }
}
