import { expect, test } from 'vitest'
import { createPrivatePages } from '../../server/pages/private-pages'

const page = (...tags) => ({ tags, freshUntil: Infinity })

test('a purge forgets the private pages that carry its tags, and counts none as removed', () => {
  const pages = createPrivatePages()
  pages.add('/one', page('post:1'))
  pages.add('/two', page('post:2'))
  expect(pages.purge(['post:1'])).toBe(0)
  expect([pages.has('/one'), pages.has('/two')]).toEqual([false, true])
  expect(pages.purgeAll()).toBe(0)
  expect(pages.has('/two')).toBe(false)
})

test.each([[5000, 5000], [3_600_000, 60_000]])('a private page that is fresh for %i ms is forgotten after %i ms', (freshUntil, forgottenAt) => {
  let now = 0
  const pages = createPrivatePages(() => now)
  pages.add('/account', { tags: [], freshUntil })
  now = forgottenAt - 1
  expect(pages.has('/account')).toBe(true)
  now = forgottenAt
  expect(pages.has('/account')).toBe(false)
})

test('a flood of private URLs pushes out the least recently used', () => {
  const pages = createPrivatePages()
  for (const path of ['/busy', '/idle']) pages.add(path, page('any'))
  for (let n = 0; n < 20_000; n++) {
    pages.add(`/account?n=${n}`, page('any'))
    pages.has('/busy')
  }
  expect([pages.has('/busy'), pages.has('/idle')]).toEqual([true, false])
})
