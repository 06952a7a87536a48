import { statSync } from 'node:fs'
import { join } from 'node:path'
import type { ExportOptions } from './options'
import { fileOf } from './output'

/** What the build hands to the export, which runs inside the built server. */
export interface ExportJob extends ExportOptions {
  dir: string
  /** The layers' public folders. */
  publicDirs: string[]
  /** Nitro's `prerender.routes`, `prerender.ignore` and `prerender.autoSubfolderIndex`. */
  routes: string[]
  ignore: (string | RegExp | ((path: string) => unknown))[]
  usesFolders: boolean
  onProgress?: (totals: string, share: number) => void
}

export interface ExportResult {
  totals: string
  warnings: string[]
  /** The routes that are no pages. */
  forNitro: string[]
}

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
