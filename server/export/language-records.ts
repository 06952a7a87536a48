import { mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import { recordRoute } from '../../shared/export/languages'
import type { ExportedLanguage } from '../../shared/export/languages'
import { restKey } from '../../shared/export/records'
import type { AnswerRecord } from '../../shared/export/records'
import type { Output } from './output'
import { createSearchIndex } from './search-index'
import type { SearchIndex } from './search-index'

export interface LanguageRecords {
  /** They are not those that a site of one language has. */
  isOther: boolean
  write: Output['writeRecord']
  index: SearchIndex
}

/** Makes the function that gives a language's search index and records. A page in no known language belongs to the first. */
export function createLanguageRecords(scratch: string, output: Output, languages: ExportedLanguage[]): (code?: string) => LanguageRecords {
  const create = (isOther: boolean, write: Output['writeRecord']): LanguageRecords =>
    ({ isOther, write, index: createSearchIndex(mkdtempSync(join(scratch, 'index-')), { writeRecord: write }) })
  const first = create(false, output.writeRecord)
  const others = new Map(languages.slice(1).map(({ code }) =>
    [code, create(true, (key, body) => output.writeRecord(restKey(recordRoute(key, code)), { status: 200, headers: {}, body } satisfies AnswerRecord))]))
  return code => others.get(code ?? '') ?? first
}
