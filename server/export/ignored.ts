import { statSync } from 'node:fs'
import { join } from 'node:path'
import type { ExportJob } from '../export-job/job'
import { fileOf } from './output'

/** Whether the site has asked to leave a path out, or has a public file of its own there. */
export function isIgnored(path: string, { ignore, publicDirs }: ExportJob): boolean {
  // Nitro matches its patterns against the decoded path.
  const file = fileOf(path) ?? path
  const matches = ignore.some(rule => typeof rule === 'string' ? file.startsWith(rule) : typeof rule === 'function' ? rule(file) === true : file.search(rule) >= 0)
  return matches || (fileOf(path) !== undefined && publicDirs.some(dir => [file, `${file}/index.html`].some(name => isFile(join(dir, name)))))
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile()
  }
  catch {
    return false
  }
}
