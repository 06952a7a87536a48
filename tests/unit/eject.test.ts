import { expect, test } from 'vitest'
import { findPart, listParts } from '../../cli/eject/parts'
import { sourceForSite } from '../../cli/eject/source'

const parts = await listParts()

test.each([
  ['PostCard', 'components/post/PostCard.vue'],
  ['<post-card>', 'components/post/PostCard.vue'],
  ['.\\components\\post\\PostCard.vue', 'components/post/PostCard.vue'],
  ['templates/404', 'components/templates/404.vue'],
  ['ContentBlocks', 'components/content/ContentBlocks.ts'],
  ['default', 'layouts/default.vue'],
])('%s names %s', (name, path) => {
  expect(findPart(parts, name)).toBe(path)
})

test.each([
  ['Card', /Did you mean PostCard\?/],
  ['single-event', /--as single-event/],
  ['../package.json', /has no template, component or layout named/],
  ['', /has no template, component or layout named/],
])('"%s" gets advice', (name, message) => {
  expect(() => findPart(parts, name)).toThrow(message)
})

test('no copy has an import that works only inside the package', () => {
  expect(parts.filter(path => /['"](?:\.\.?|#platen)\/\w|['"]\.\.\//.test(sourceForSite(path)))).toEqual([])
  expect(sourceForSite('components/post/PostCard.vue')).toContain('from \'nuxt-platen/types\'')
})
