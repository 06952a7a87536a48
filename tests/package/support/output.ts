import { readFileSync } from 'node:fs'
import { readdir } from 'node:fs/promises'
import { join } from 'node:path'

/** The files of a site's build that hold some text. */
export async function builtFilesWith(site, text) {
  const entries = await readdir(join(site, '.output'), { recursive: true, withFileTypes: true })
  const files = entries.filter(entry => entry.isFile()).map(entry => join(entry.parentPath, entry.name))
  return files.filter(file => readFileSync(file, 'utf8').includes(text))
}

/** A build with any of these fails once it is copied to a server. */
export const importsFromOutside = site => builtFilesWith(site, ` '${site}/node_modules/`)
