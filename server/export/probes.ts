import { below } from '../../shared/export/languages'
import type { ExportedLanguage } from '../../shared/export/languages'
import { SEARCH_PROBE } from '../../shared/export/records'
import type { RestResolve } from '../../shared/rest'
import { ExportError } from '../export-job/retry'
import { PAGE_HEADER } from '../wordpress/page-sides'
import { fileOf } from './output'
import { isResolve } from './recorder'
import type { VisitorOptions } from './visitor'

interface ProbedLanguage {
  code?: string
  /** A language in a parameter has no folder for one. */
  notFoundFile?: string
  notFoundPage: string
  notFound: RestResolve
  search: RestResolve
}

export interface Probed {
  /** A site of one language has one, with no code. */
  languages: ProbedLanguage[]
  hints: string[]
}

/** No slug starts with this, so WordPress has no post to guess at. */
const MISSING_PATH = '/platen-no-such-page'

/** A site may send missing pages or searches elsewhere, or have a page of its own in their place. */
const BARE = { redirect: null, heading: null, page: 1, previous: null, next: null, items: [] }
const BARE_NOT_FOUND: RestResolve = { ...BARE, status: 404, templates: ['404', 'index'], title: '404' }
const BARE_SEARCH: RestResolve = { ...BARE, status: 200, templates: ['search', 'index'], title: SEARCH_PROBE, heading: { label: '', title: SEARCH_PROBE, description: '' } }

/** Renders one missing page and one search in each language, which stand for all others, and records what their templates read. */
export async function probe({ fetchPath, record, media }: Pick<VisitorOptions, 'fetchPath' | 'record' | 'media'>, languages: ExportedLanguage[]): Promise<Probed> {
  const hints = languages.map(({ home }) => home)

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

  const probed: ProbedLanguage[] = []
  for (const { code, home } of languages.length > 0 ? languages : [{ code: undefined, home: '/' }]) {
    const missing = await render(below(home, MISSING_PATH), 404)
    const search = await render(below(home, `/?s=${SEARCH_PROBE}`), 200)
    const notFoundFile = probed.length === 0 ? '/404.html' : home.includes('?') ? undefined : fileOf(below(home, '/404.html'))
    const language = code ? { language: code } : {}
    probed.push({ code, notFoundFile, notFoundPage: missing.html, notFound: missing.answer ?? { ...BARE_NOT_FOUND, ...language }, search: search.answer ?? { ...BARE_SEARCH, ...language } })
  }
  return { languages: probed, hints }
}
