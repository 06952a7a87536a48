// What the module, the dev server and the browser tell each other.
import type { WpRoute } from '../../../shared/content'

export const DEV_ROUTE = '/api/_platen-dev'

/** The id of the script that each page gets. Its `data-base` is the site's base path, and `data-since` when the page was asked for. */
export const SCRIPT_ID = 'platen-dev'

export interface DevSetUp {
  refreshScript: string
  panelScript: string
  /** The file of each template, by its name. */
  templates: Record<string, string>
}

export interface PurgeRecord {
  at: number
  source: string
  tags: string[]
  /** How many cached answers it removed. */
  removed: number
}

export interface PageReport {
  path: string
  /** Which side renders it: a template, one of the site's own pages, or WordPress for `owner`. */
  side: 'template' | 'own' | 'wordpress'
  owner?: string
  candidates: { name: string, file?: string }[]
  chosen?: string
  /** What its template gets. */
  route?: WpRoute
  /** Why WordPress has not said what the path is. */
  problem?: string
  tags: string[]
  /** The latest first. */
  purges: (PurgeRecord & { reachesPage: boolean })[]
  /** The state of the catch-up, without which no edit may be heard. */
  journal: string
}
