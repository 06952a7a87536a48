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
}
