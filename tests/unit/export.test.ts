import { setImmediate as nextTurn } from 'node:timers/promises'
import { describe, expect, test } from 'vitest'
import { linksInPage } from '../../server/export/links'
import { readExportOptions } from '../../server/export-job/options'
import { fileOf } from '../../server/export/output'
import { inParallel } from '../../server/export/parallel'
import { pageKey, restKey } from '../../shared/export/records'
import { matches, shardOf, wordsOf } from '../../shared/export/words'

describe('options', () => {
  test('a variable overrides its option', () => {
    expect(readExportOptions({ media: false, listPages: 2 }, { NUXT_EXPORT_MEDIA: 'true', NUXT_EXPORT_CONCURRENCY: '' })).toEqual({ media: true, concurrency: 4, listPages: 2 })
  })

  test.each([
    [{ concurrency: 0 }, {}, 'platen.export.concurrency (NUXT_EXPORT_CONCURRENCY) must be a whole number from 1 to 64.'],
    [{}, { NUXT_EXPORT_MEDIA: 'maybe' }, 'must be true or false'],
    [{ medai: true }, {}, 'no option platen.export.medai'],
  ])('%j with %j is refused by name', (options, env, message) => {
    expect(() => readExportOptions(options, env)).toThrow(message)
  })
})

test.each(['/a/%2E%2E/b/', '/a%2Fb/', '/a%5Cb/', '/a%00/', '/%E9/', `/${'%CE%B1'.repeat(200)}/`])('no file is named for %s', (path) => {
  expect(fileOf(path)).toBeUndefined()
})

test('each spelling of a request has one key, and other requests have another', () => {
  expect(pageKey('/caf%c3%a9')).toBe(pageKey('/café/?utm_source=x'))
  expect(pageKey('/?cat=1')).not.toBe(pageKey('/'))
  expect(restKey('/wp/v2/posts?b=1%2C2&a=x+y&page=1')).toBe(restKey('/wp/v2/posts/?a=x%20y&b=1,2'))
  expect(restKey('/wp/v2/posts?page=2')).not.toBe(restKey('/wp/v2/posts'))
})

test('links are followed on the site, and only with the queries of WordPress itself', () => {
  const html = ['/site/a/#top', 'b/', '/site/?p=4', '/elsewhere/', '?query-2-page=3&amp;cst', '?month=2031-01', '#top', '//example.com/', 'mailto:a@example.com']
    .map(href => `<a class="x" href="${href}">`).join('')
  expect(linksInPage(html, '/here/', '/site')).toEqual(['/a/', '/here/b/', '/?p=4', '/here/?query-2-page=3&cst='])
})

test.each([['Über-Café', 'uber caf'], ['東京都庁', '京都'], ['東京都庁', '京'], ['ΟΔΌΣ', 'οδος'], ['한국어 사전', '한국']])('%s is found by %s', (text, query) => {
  const isFound = asked => wordsOf(text).some(word => shardOf(word) === shardOf(asked) && matches(word, asked))
  expect(wordsOf(query).map(isFound)).toEqual(wordsOf(query).map(() => true))
  expect(isFound('zz')).toBe(false)
})

test('parallel work keeps to its limit, and stops at a failure once the rest has ended', async () => {
  async function* numbers() {
    for (let n = 0; ; n++) yield n
  }
  let [running, most, started] = [0, 0, 0]
  await expect(inParallel(numbers(), 3, async (n) => {
    started++
    most = Math.max(most, ++running)
    await nextTurn()
    running--
    if (n === 10) throw new Error('ten')
  })).rejects.toThrow('ten')
  expect([running, most]).toEqual([0, 3])
  expect(started).toBeLessThanOrEqual(14)
})
