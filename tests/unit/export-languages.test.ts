import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { createFrontier } from '../../server/export/frontier'
import { createLanguageRecords } from '../../server/export/language-records'
import { createOutput } from '../../server/export/output'
import { createRecorder } from '../../server/export/recorder'
import { below, exportedLanguages, languageOf, resolveInLanguage } from '../../shared/export/languages'
import { createStaticProxy } from '../../shared/export/proxy'
import { NOT_FOUND_KEY, SEARCH_PROBE } from '../../shared/export/records'

const languages = exportedLanguages(Object.entries({ fr: '/fr/', de: '/?lang=de', en: '/', it: 'https://it.example.com/' }).map(([code, home]) => ({ code, home })))

test('a path is in the language whose directory or parameter it has', () => {
  const paths = ['/fr', '/fr/a/?s=b', '/fresh/', '/a/?s=b&lang=de', '/?lang=den']
  expect([languages.map(({ code }) => code), paths.map(path => languageOf(path, languages).code)]).toEqual([['en', 'fr', 'de'], ['fr', 'fr', 'en', 'de', 'en']])
  expect([below('/fr/', '/?s=a'), below('/?lang=de', '/?s=a'), below('/', '/404.html')]).toEqual(['/fr/?s=a', '/?lang=de&s=a', '/404.html'])
})

test.each([[['en', 'fr']], [['fr', 'en']]])('each language has its own search and 404, with shared posts exported in the order %j', async (order) => {
  const dir = mkdtempSync(join(tmpdir(), 'platen-test-'))
  onTestFinished(() => rmSync(dir, { recursive: true }))
  const output = createOutput(join(dir, 'out'))
  const recordsIn = createLanguageRecords(dir, output, languages)
  const record = createRecorder({ facts: { languages, routes: { post: '/wp/v2/posts' }, searched_types: ['post'] }, frontier: createFrontier(dir), output, recordsIn })
  for (const language of order) {
    for (const id of [1, 2]) {
      const item = { id, type: 'post', slug: `post-${id}`, date: `2020-01-0${id}`, title: { rendered: language === 'fr' ? 'Bac' : 'Ferry' }, content: { rendered: '' } }
      record({ url: `/platen/v1/resolve?path=/${language}/${id}`, status: 200, headers: {}, body: { language, templates: ['singular'], items: [item] } })
    }
    recordsIn(language).write(NOT_FOUND_KEY, { status: 404, language })
    recordsIn(language).index.finish({ status: 200, language, title: SEARCH_PROBE, translations: [{ url: `/?s=${SEARCH_PROBE}` }] }, 1)
  }

  const send = async url => existsSync(url) ? new Response(readFileSync(url)) : new Response('', { status: 404 })
  const ask = createStaticProxy({ root: join(dir, 'out'), send, loadedPath: '/' })
  async function resolve(path) {
    const language = languageOf(path, languages)
    return (await resolveInLanguage(path, { ask, language, isFirst: language === languages[0], address: 'https://cms.test' })).body
  }
  expect(await resolve('/fr/?s=bac')).toMatchObject({ language: 'fr', items: [{ id: 2, title: { rendered: 'Bac' } }], next: 'https://cms.test/fr/?s=bac&paged=2', translations: [{ url: '/?s=bac' }] })
  expect(await resolve('/?s=ferry')).toMatchObject({ language: 'en', items: [{ id: 2, title: { rendered: 'Ferry' } }] })
  expect([(await resolve('/fr/?s=ferry')).items, (await resolve('/?s=bac')).items]).toEqual([[], []])
  for (const [path, language] of [['/fr/none/', 'fr'], ['/fr/?s=bac&paged=3', 'fr'], ['/none/', 'en']]) expect(await resolve(path)).toEqual({ status: 404, language })
  expect((await ask('/wp/v2/posts?platen=1&slug=post-1')).body).toMatchObject([{ title: { rendered: 'Ferry' } }])
})
