import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { finishBackground } from '../../server/base/background'
import { createCdnPurger } from '../../server/cdn/purger'
import { buildTags, fitTags, reachedTags, toBatches } from '../../server/cdn/tags'
import { shareRuns } from '../../server/base/timing'

const tag = fc.oneof(fc.tuple(fc.constantFrom('post', 'term', 'option', 'a', 'b'), fc.nat(40)).map(parts => parts.join(':')), fc.constantFrom('list', 'post', 'é:1', 'a b'))

test('however tags are collapsed and batched, they keep to the limits, and a purge still reaches its response', () => {
  const limits = fc.record({ maxTags: fc.integer({ min: 2, max: 30 }), maxTagBytes: fc.integer({ min: 8, max: 200 }) })
  fc.assert(fc.property(fc.uniqueArray(tag, { minLength: 1, maxLength: 60 }), fc.array(tag, { maxLength: 60 }), fc.nat(), limits, fc.integer({ min: 1, max: 16 }), (tags, others, at, limit, size) => {
    const carried = fitTags(tags, ['all'], limit)
    const batches = toBatches(reachedTags([tags[at % tags.length], ...others]), size)
    expect(carried.length).toBeLessThanOrEqual(limit.maxTags)
    expect(carried.join(' ').length).toBeLessThanOrEqual(limit.maxTagBytes)
    expect(batches.every(batch => batch.length <= size) && batches.length <= 10).toBe(true)
    expect([...carried, ...batches.flat()].join(',')).toMatch(/^[a-z\d:,]+$/)
    expect(batches.flat().some(purged => carried.includes(purged))).toBe(true)
  }), { seed: 1 })
})

test('only the largest family collapses when that is enough', () => {
  expect(fitTags(['option:1', 'option:2', 'option:3', 'post:1', 'post:2'], ['all'], { maxTags: 4, maxTagBytes: 100 })).toEqual(['all', 'option', 'post:1', 'post:2'])
})

test('the purge of other builds reaches every other build, and never its own', () => {
  const { own, others } = buildTags('this')
  expect(own.filter(each => others.includes(each))).toEqual([])
  for (let build = 0; build < 200; build++) expect(buildTags(`other ${build}`).own.some(each => others.includes(each))).toBe(true)
})

test('a purge that fails is tried again in the background, and given up after some tries', async () => {
  const purge = vi.fn().mockRejectedValue(new Error('Too busy.'))
  const log = { throttled: vi.fn() }
  const cdn = createCdnPurger({ provider: { batchSize: 16, purge }, otherBuildTags: [], log, repeatMs: 1 })
  await expect(cdn.purge(['post:1'])).rejects.toThrow('Too busy.')
  await finishBackground()
  expect([purge.mock.calls.length, cdn.problem()]).toEqual([7, 'Too busy.'])

  purge.mockClear().mockRejectedValueOnce(new Error('Too busy.')).mockRejectedValueOnce(new Error('Too busy.')).mockResolvedValue()
  await cdn.purge(['post:2']).catch(() => {})
  await finishBackground()
  expect([purge.mock.calls.map(([tags]) => tags), cdn.problem()]).toEqual([Array(3).fill(['any', 'post:2', 'post']), undefined])
})

test('a purge is repeated on time while an earlier one waits for its retry', async () => {
  const sent = []
  const purge = async (tags) => {
    if (sent.push(tags[1]) <= 4) throw new Error('Too busy.')
  }
  const cdn = createCdnPurger({ provider: { batchSize: 16, purge }, otherBuildTags: [], log: { throttled() {} }, repeatMs: 40 })
  await cdn.purge(['post:1']).catch(() => {})
  await vi.waitUntil(() => sent.length === 4, { interval: 5, timeout: 10_000 })
  await cdn.purge(['post:2'])
  await finishBackground()
  expect(sent.slice(4)).toEqual(['post:2', 'post:2', 'post:1'])
})

test('callers during a run share the next one, never the one under way', async () => {
  let runs = 0
  const run = shareRuns(async () => ++runs)
  expect(await Promise.all([run(), run(), run()])).toEqual([1, 2, 2])
  expect(await run()).toBe(3)
})
