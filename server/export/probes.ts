import { SEARCH_PROBE } from '../../shared/export/records'
import type { RestResolve } from '../../shared/rest'
import { ExportError } from '../export-job/retry'
import { PAGE_HEADER } from '../wordpress/page-sides'
import { isResolve } from './recorder'
import type { VisitorOptions } from './visitor'

export interface Probed {
  notFoundPage: string
  notFound: RestResolve
  search: RestResolve
  hints: string[]
}

/** No slug starts with this, so WordPress has no post to guess at. */
const MISSING_PATH = '/platen-no-such-page'

/** A site may send missing pages or searches elsewhere, or have a page of its own in their place. */
const BARE = { redirect: null, heading: null, page: 1, previous: null, next: null, items: [] }
const BARE_NOT_FOUND: RestResolve = { ...BARE, status: 404, templates: ['404', 'index'], title: '404' }
const BARE_SEARCH: RestResolve = { ...BARE, status: 200, templates: ['search', 'index'], title: SEARCH_PROBE, heading: { label: '', title: SEARCH_PROBE, description: '' } }

/** Renders one missing page and one search, which stand for all others, and records what their templates read. */
export async function probe({ fetchPath, record, media }: Pick<VisitorOptions, 'fetchPath' | 'record' | 'media'>): Promise<Probed> {
  const hints: string[] = []

  async function render(path: string, status: number): Promise<{ html: string, answer?: RestResolve }> {
    const page = await fetchPath(path)
    // A plugin's page for what is missing is for everyone, though WordPress forbids caching it.
    if (page.headers.has(PAGE_HEADER)) return { html: page.body }
    if (page.isPrivate || page.usedCredential) {
      throw new ExportError(`The page for ${path} is marked as private, or reads from WordPress with credentials, and a file is for everyone. Change its template or the layout.`)
    }
    hints.push(...page.hints)
    page.reads.filter(read => !isResolve(read)).forEach(record)
    await media.copy(page.files)
    return { html: page.body, answer: page.status === status ? page.reads.find(isResolve)?.body : undefined }
  }

  const missing = await render(MISSING_PATH, 404)
  const search = await render(`/?s=${SEARCH_PROBE}`, 200)
  return { notFoundPage: missing.html, notFound: missing.answer ?? BARE_NOT_FOUND, search: search.answer ?? BARE_SEARCH, hints }
}
