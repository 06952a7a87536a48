import { writeFile } from 'node:fs/promises'
import { decodeEntities } from '#platen/entities'
import { FILES_BASE } from '../../shared/rest'
import { retry } from '../export-job/retry'
import type { ReadFile } from '../wordpress/files'
import type { Frontier } from './frontier'
import { fileOf } from './output'
import type { Output } from './output'
import type { Report } from './report'

export interface PageFilesOptions {
  readFile: ReadFile
  base: string
  frontier: Frontier
  output: Output
  report: Report
}

/** What a stylesheet and a module refer to. */
const REFERENCES = { css: /(?<=url\(\s*["']?|@import\s*["'])[^\s"'()]+/gi, js: /(?<=(?:\bfrom|\bimport\s*\(?)\s*["'])\.{1,2}\/[^"'\s]+\.m?js\b/g }

/** Makes the function that copies the styles, scripts and fonts which the front end would serve for a page, and what those need in turn. */
export function createPageFiles({ readFile, base, frontier, output, report }: PageFilesOptions): (html: string) => Promise<void> {
  const prefix = base + FILES_BASE

  async function copy(given: string, from: string): Promise<void> {
    const url = URL.canParse(given, from) ? new URL(given, from) : undefined
    const path = url?.host === 'export.invalid' && url.pathname.startsWith(`${prefix}/`) ? url.pathname.slice(prefix.length) : ''
    const file = path && fileOf(FILES_BASE + path)
    if (!url || !file || !frontier.claim(`file ${file}`)) return

    const found = await retry(`Copying ${path}`, () => readFile(path + url.search).catch((error: { status?: number }) => error.status === 404 ? undefined : Promise.reject(error)))
    const { status, body } = found?.entry.value.identity ?? {}
    if (status !== 200 || !body) return report.warn('Files that pages use, and that WordPress does not have', path)
    await writeFile(output.prepare(file), body)
    report.count('copied files')
    const pattern = path.endsWith('.css') ? REFERENCES.css : /\.m?js$/.test(path) ? REFERENCES.js : undefined
    for (const [inner] of pattern ? body.toString().matchAll(pattern) : []) await copy(inner, url.href)
  }

  return async (html) => {
    const urls = [...html.matchAll(/(?<=["'(=])\/[^\s"'()<>]+/g)].map(([url]) => url).filter(url => url.startsWith(`${prefix}/`))
    for (const url of new Set(urls)) await copy(decodeEntities(url), 'http://export.invalid/')
  }
}
