import { expect, test } from 'vitest'
import { finishBackground } from '../../server/base/background'
import { createLog } from '../../server/base/log'
import { AnswerTooLarge } from '../../server/wordpress/exchange'
import { createLargeAnswers } from '../../server/wordpress/large-answers'
import { resolveTarget } from '../../server/wordpress/rest-target'

/** A site whose page /N/ is too large while `large` has N, and a plugin that reads its list, waits, and writes it. */
function setUp(...ids) {
  const site = { large: new Set(ids), reads: [], listed: [], lines: [] }
  site.answers = createLargeAnswers({
    log: createLog({ write: line => site.lines.push(line) }),
    async report({ key, fits }) {
      const others = site.listed.filter(each => each !== key)
      await new Promise(setImmediate)
      site.listed = fits ? others : [...others, key]
      return { posts: [] }
    },
  })
  const read = site.answers.watch(async ({ query }) => {
    const id = Number(/\d+/.exec(query))
    site.reads.push(id)
    if (site.large.has(id)) throw new AnswerTooLarge(2 ** 20, new Headers({ 'x-platen-tags': `post:${id}` }))
  })
  site.visit = (...paths) => Promise.allSettled(paths.map(path => read(resolveTarget(path)))).then(finishBackground)
  return site
}

test('answers that fail together are all listed, and all taken back', async () => {
  const site = setUp(1, 2, 3)
  await site.visit('/1/', '/2/', '/3/')
  expect(site.listed).toHaveLength(3)
  site.large.clear()
  site.answers.purgeAll()
  await finishBackground()
  expect(site.listed).toEqual([])
})

test('a large answer is made again only for a purge of its own tags, and stays listed while it is too large', async () => {
  const site = setUp(1, 2)
  await site.visit('/1/', '/2/')
  site.answers.follow(site.listed)
  site.answers.purge(['any', 'post', 'post:2'])
  await finishBackground()
  expect([site.reads, site.listed.length]).toEqual([[1, 2, 2], 2])
})

test('a preview\'s address, with its token, is neither reported nor logged', async () => {
  const site = setUp(1)
  await site.visit('/1/?platen_preview=token')
  expect([site.reads, site.listed, site.lines]).toEqual([[1], [], []])
})
