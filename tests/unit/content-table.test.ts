import { expect, test } from 'vitest'
import { createBatch } from '../../shared/batch'
import { readPost, removeOrphans, removePost, slugKey, writeList, writePost } from '../../shared/content-table'

const empty = () => ({ posts: {}, slugs: {}, authors: {}, terms: {}, images: {}, lists: {} })
const post = (id, more) => ({ id, type: 'post', slug: `slug-${id}`, title: 'Title', author: { id: 7, name: 'A' }, terms: [{ id, name: 'T' }], ...more })

test('a post is stored by type and id, with its author and terms hoisted', () => {
  const table = empty()
  writePost(table, post(1))
  writePost(table, post(2, { author: { id: 7, name: 'B' } }))
  expect([Object.keys(table.posts.post), Object.keys(table.authors), readPost(table, 1)]).toMatchObject([['1', '2'], ['7'], { author: { name: 'B' }, terms: [{ id: 1 }] }])
})

test('a list\'s copy of a post keeps the body, and moves the slug', () => {
  const table = empty()
  writePost(table, post(1, { contentHtml: 'Body', own_field: 1, titleHtml: '<em>Title</em>' }))
  writePost(table, post(1, { contentHtml: undefined, slug: 'new', title: 'New' }))
  expect([readPost(table, 1), table.slugs]).toEqual([expect.objectContaining({ contentHtml: 'Body', own_field: 1, title: 'New', titleHtml: undefined }), { 'post/new': 1 }])
})

test('every spelling of a slug is one key', () => {
  expect(new Set(['λ♯', '%ce%bb%e2%99%af', '%CE%BB%E2%99%AF'].map(slug => slugKey('post', slug))).size).toBe(1)
})

test('a list gathers its pages, loses the later ones when its total changes, and goes with its posts', () => {
  const table = empty()
  for (const id of [1, 2]) {
    writePost(table, post(id))
    writeList(table, 'all', { page: id, total: 2, totalPages: 2 }, [id])
  }
  expect(table.lists.all.pages).toEqual({ 1: [1], 2: [2] })
  writeList(table, 'all', { page: 2, total: 3, totalPages: 3 }, [2])
  expect(table.lists.all.pages).toEqual({ 1: [1], 2: [2] })
  writeList(table, 'all', { page: 1, total: 4, totalPages: 4 }, [2])
  expect(table.lists.all.pages).toEqual({ 1: [2] })

  removePost(table, 2)
  removeOrphans(table)
  expect([table.lists, Object.keys(table.terms), table.slugs]).toEqual([{}, ['1'], { 'post/slug-1': 1 }])
})

test('a batch takes each id once, a hundred at most, and a failure reaches all who wait', async () => {
  const calls = []
  const ask = createBatch(async (ids) => {
    calls.push(ids)
    if (ids.includes(0)) throw new Error('Down')
  })
  await Promise.all([2, 2, ...Array.from({ length: 101 }, (_, n) => n + 1)].map(ask))
  expect(calls.map(ids => [ids.length, ids[0]])).toEqual([[100, 1], [1, 101]])
  expect((await Promise.allSettled([ask(0), ask(5)])).map(({ status }) => status)).toEqual(['rejected', 'rejected'])
})
