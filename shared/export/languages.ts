// The search and the 404 of a static export, in each language. Only the export of a site that has several loads this.
import { isPath } from '../links'
import { splitAt } from '../percent-encoding'
import { RESOLVE_ROUTE } from '../rest'
import type { RestResolve } from '../rest'
import { NOT_FOUND_KEY, SEARCH_PROBE } from './records'
import type { AnswerRecord, ReadRecord } from './records'

export interface ExportedLanguage {
  code: string
  /** The path of its home page, which may have a query. */
  home: string
}

/** The languages on this host. The first has the records that a site of one language has, and the root's 404.html. */
export function exportedLanguages<T extends ExportedLanguage>(all: T[]): T[] {
  return all.filter(({ home }) => isPath(home)).sort((a, b) => Number(b.home === '/') - Number(a.home === '/'))
}

/** Each other language has its records as the answers of a route, which the static proxy gives like any other. */
export const recordRoute = (key: string, code: string): string => `/platen/export?${new URLSearchParams({ key, lang: code })}`

/** A path below a language's home page, with the home page's query ahead of its own. */
export function below(home: string, path: string): string {
  const [[folder, own], [name, query]] = [splitAt(home, '?'), splitAt(path, '?')]
  const whole = [own, query].filter(Boolean).join('&')
  return folder.replace(/\/$/, '') + name + (whole && `?${whole}`)
}

/** The language whose directory or parameter a path has, or else the first. */
export function languageOf<T extends ExportedLanguage>(path: string, languages: T[]): T | undefined {
  const [pathname, query] = splitAt(path, '?')
  const params = new URLSearchParams(query)
  const holds = ({ home }: T): boolean => {
    const [folder, own] = splitAt(home, '?')
    return `${pathname}/`.startsWith(folder.replace(/\/?$/, '/')) && [...new URLSearchParams(own)].every(([name, value]) => params.get(name) === value)
  }
  return languages.filter(holds).sort((a, b) => b.home.length - a.home.length)[0] ?? languages[0]
}

export interface LanguageResolveOptions {
  /** The static proxy. */
  ask: (url: string) => Promise<AnswerRecord>
  language: ExportedLanguage
  isFirst: boolean
  /** WordPress's Site Address. */
  address: string
}

/** Resolves a path as the static proxy does, but for a search or a 404 in a language. */
export async function resolveInLanguage(path: string, { ask, language: { code, home }, isFirst, address }: LanguageResolveOptions): Promise<AnswerRecord> {
  const plain = (): Promise<AnswerRecord> => ask(`${RESOLVE_ROUTE}?path=${encodeURIComponent(path)}`)
  const read: ReadRecord = async <T>(key: string) => {
    const { status, body } = await ask(recordRoute(key, code))
    return status === 200 ? body as T : undefined
  }
  const [pathname, query] = splitAt(path, '?')
  const params = new URLSearchParams(query)

  if (!params.has('s')) {
    const answer = await plain()
    const own = !isFirst && (answer.body as RestResolve).status === 404 && await read<RestResolve>(NOT_FOUND_KEY)
    return own ? { ...answer, body: own } : answer
  }

  const answer = isFirst ? await plain() as AnswerRecord<RestResolve> : await (await import('./search')).search(params, pathname, read)
  const { status, head, previous, next, translations, search } = answer.body
  if (status !== 200) return answer
  const moved = (link: string): string => address.replace(/\/$/, '') + below(home, link)
  const body: RestResolve = {
    ...answer.body,
    head: head && { ...head, canonical: moved(head.canonical) },
    previous: previous && moved(previous),
    next: next && moved(next),
    translations: translations?.map(each => ({ ...each, url: each.url.replace(SEARCH_PROBE, () => encodeURIComponent(search ?? '')) })),
  }
  return { ...answer, body }
}
