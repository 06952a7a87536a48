import { join } from 'node:path'
import type { ExportOptions } from './options'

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
  /** The host names of a network's sites, or of languages, that have a folder of their own. */
  hosts: string[]
}

/** The folder of a host's files. The main site's host has no name. */
export const hostDir = (dir: string, host: string): string => host ? join(`${dir}-hosts`, host) : dir
