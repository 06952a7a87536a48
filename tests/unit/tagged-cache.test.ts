import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { TaggedCache } from '../../server/cache/tagged-cache'
import { widenTags } from '../../server/cache/tags'

const settle = () => new Promise(resolve => setImmediate(resolve))

function setUp(options = {}) {
  const clock = { now: 0 }
  const cache = new TaggedCache({ maxBytes: 1e6, retryMs: 100, now: () => clock.now, ...options })
  const entry = (value, more = {}) => ({ value, tags: ['a'], bytes: 10, freshUntil: clock.now + 1000, reuse: 'store', ...more })
  // A fill that ends when the test says so.
  const calls = []
  const fill = () => new Promise((resolve, reject) => calls.push({ resolve, reject }))
  const put = (key, value, more) => cache.fetch(key, async () => entry(value, more))
  return { clock, cache, entry, calls, fill, put }
}

test('concurrent misses share one fill', async () => {
  const { cache, entry, calls, fill } = setUp()
  const lookups = Promise.all([1, 2, 3].map(() => cache.fetch('k', fill)))
  await settle()
  calls[0].resolve(entry('v'))
  expect((await lookups).map(({ result }) => result)).toEqual(['miss', 'collapsed', 'collapsed'])
  expect(calls).toHaveLength(1)
})

test('an aged entry is served while one refresh runs', async () => {
  const { clock, cache, entry, calls, fill, put } = setUp()
  await put('k', 'old')
  clock.now = 1000
  expect(cache.fresh('k')).toBeUndefined()
  for (let i = 0; i < 3; i++) expect(await cache.fetch('k', fill)).toMatchObject({ result: 'stale', entry: { value: 'old' } })
  expect(calls).toHaveLength(1)
  calls[0].resolve(entry('new'))
  await settle()
  expect(cache.fresh('k')).toBe('new')
})

test('an aged entry outlasts any outage, and is retried at intervals', async () => {
  const { clock, cache, put } = setUp()
  await put('k', 'old')
  const down = vi.fn(() => Promise.reject(new Error('down')))
  for (const now of [1e9, 1e9 + 50, 1e9 + 99, 1e9 + 100]) {
    clock.now = now
    expect((await cache.fetch('k', down, { awaitRefresh: true })).entry.value).toBe('old')
  }
  expect(down).toHaveBeenCalledTimes(2)
})

test('a refresh that may not be stored removes the entry', async () => {
  const { clock, cache, put } = setUp()
  await put('k', 'old')
  clock.now = 1000
  await put('k', 'forbidden', { reuse: 'share' })
  await settle()
  expect(cache.size).toEqual({ entries: 0, bytes: 0, tags: 0 })
})

test('a purged entry is not served during an outage', async () => {
  const { clock, cache, calls, fill, put } = setUp()
  await put('k', 'old')
  clock.now = 1000
  const lookup = cache.fetch('k', fill, { awaitRefresh: true })
  await settle()
  cache.purge(['a'])
  calls[0].reject(new Error('down'))
  await expect(lookup).rejects.toThrow('down')
})

test.each([['its tag', cache => cache.purge(['a'])], ['everything', cache => cache.purgeAll()]])(
  'a fill in flight during a purge of %s reaches nobody',
  async (_, purge) => {
    const { cache, entry, calls, fill } = setUp()
    const before = cache.fetch('k', fill)
    await settle()
    purge(cache)
    const after = cache.fetch('k', fill)
    await settle()
    calls[1].resolve(entry('new'))
    expect((await after).entry.value).toBe('new')
    calls[0].resolve(entry('old'))
    expect((await before).entry.value).toBe('new')
    expect(cache.fresh('k')).toBe('new')
  },
)

test('a purge of other tags lets a fill in flight be stored', async () => {
  const { cache, entry, calls, fill } = setUp()
  const lookup = cache.fetch('k', fill)
  await settle()
  cache.purge(['b'])
  calls[0].resolve(entry('v'))
  await lookup
  expect(cache.fresh('k')).toBe('v')
})

test('purges that never pause do not starve a reader, and nothing is stored', async () => {
  const { cache, entry } = setUp()
  let version = 0
  const lookup = await cache.fetch('k', async () => {
    cache.purge(['a'])
    return entry(++version)
  })
  expect(lookup.entry).toMatchObject({ value: 3, reuse: 'share' })
  expect(cache.size.entries).toBe(0)
})

test('a private entry goes only to the reader who asked for it', async () => {
  const { cache, entry } = setUp()
  let token = 0
  const lookups = await Promise.all([1, 2, 3].map(() => cache.fetch('k', async () => entry(++token, { reuse: 'none' }))))
  expect(lookups.map(lookup => lookup.entry.value)).toEqual([1, 2, 3])
  expect(cache.size.entries).toBe(0)
})

test('the least recently used entries go first, and take their tags along', async () => {
  const { cache, put } = setUp({ maxBytes: 10_000 })
  for (let i = 0; i < 100; i++) {
    await put(`k${i}`, i, { bytes: 2000, tags: [`t${i}`] })
    cache.fresh('k0')
    expect(cache.size.bytes).toBeLessThanOrEqual(10_000)
  }
  await put('huge', 'x', { bytes: 20_000, tags: ['huge'] })
  expect(['k0', 'k1', 'k99', 'huge'].map(key => cache.fresh(key))).toEqual([0, undefined, 99, undefined])
  expect(cache.size).toMatchObject({ entries: 3, tags: 3 })
})

test('a purge reaches the family of each tag, and whatever could not be tagged', () => {
  expect(widenTags(['post:5', 'sticky']).sort()).toEqual(['any', 'post', 'post:5', 'sticky'])
})

test('in any order of reads, edits, fills and outages, no reader gets what was purged before they asked', async () => {
  const key = fc.constantFrom('x', 'y')
  const action = fc.oneof(
    fc.record({ read: key, awaitRefresh: fc.boolean() }),
    fc.record({ edit: key, all: fc.boolean() }),
    fc.record({ land: fc.nat(5), fails: fc.boolean() }),
    fc.record({ wait: fc.constantFrom(50, 1000) }),
  )
  await fc.assert(fc.asyncProperty(fc.array(action, { maxLength: 40, size: 'max' }), async (actions) => {
    const { clock, cache, entry } = setUp()
    const versions = { x: 0, y: 0 }
    const flying = []
    const reads = []
    for (const step of actions) {
      if (step.read) {
        const fill = () => new Promise((resolve, reject) => {
          const made = entry(versions[step.read], { tags: [step.read] })
          flying.push(fails => fails ? reject(new Error('down')) : resolve(made))
        })
        const oldest = versions[step.read]
        reads.push(cache.fetch(step.read, fill, step).then(lookup => lookup.entry.value >= oldest, () => true))
      }
      if (step.edit) {
        versions[step.edit]++
        if (step.all) cache.purgeAll()
        else cache.purge([step.edit])
      }
      if ('land' in step) flying.splice(step.land % flying.length, 1)[0]?.(step.fails)
      clock.now += step.wait ?? 0
      await settle()
    }
    for (; flying.length > 0; await settle()) flying.pop()(false)
    expect(await Promise.all(reads)).not.toContain(false)
  }), { seed: 2026, numRuns: 500 })
})

test('after forget(), a fill in flight answers its own readers and no later one', async () => {
  const { cache, entry, calls, fill, put } = setUp()
  await put('stored', 'old')
  const early = cache.fetch('k', fill)
  await settle()
  cache.forget()
  calls[0].resolve(entry('early'))
  expect((await early).entry.value).toBe('early')
  expect([cache.fresh('k'), cache.fresh('stored'), (await put('k', 'late')).result, cache.fresh('k')]).toEqual([undefined, undefined, 'miss', 'late'])
})

test('an aged entry from the tier is served at once, and its refresh goes back into the tier', async () => {
  const store = vi.fn()
  const { cache, entry, calls, fill } = setUp({ tier: async () => ({ entry: entry('aged', { freshUntil: 0 }), store }) })
  expect(await cache.fetch('k', fill)).toMatchObject({ result: 'stale', entry: { value: 'aged' } })
  await settle()
  calls[0].resolve(entry('new'))
  await settle()
  expect([cache.fresh('k'), store.mock.calls[0][0].value]).toEqual(['new', 'new'])
})

test('a flood evicts nothing that was read twice, even when it asks for each of its own URLs twice', async () => {
  const { cache, put } = setUp({ maxBytes: 20_000, isMinor: key => key.includes('?') })
  const read = Array.from({ length: 20 }, (_, at) => `/read/${at}`)
  for (const key of [...read, ...read]) await put(key, key)
  for (let at = 0; at < 500; at++) await put(`/flood/${at}`)
  for (let at = 0; at < 500; at++) await put(`/?s=${at >> 1}`)
  expect(read.map(key => cache.peekFresh(key))).toEqual(read)
  expect(cache.size.bytes).toBeLessThanOrEqual(20_000)
})

test('what was cached is refilled as such after a purge, and what was being read is safe from a flood at once', async () => {
  const { cache, entry, put } = setUp({ maxBytes: 20_000 })
  for (const key of ['read', 'read', 'once']) await put(key)
  cache.purgeAll()
  for (const key of ['read', 'once']) await cache.fetch(key, async reason => entry(reason))
  expect([cache.peekFresh('read'), cache.peekFresh('once')]).toEqual(['refill', 'refill'])
  for (let at = 0; at < 100; at++) await put(`flood ${at}`)
  expect([cache.peekFresh('read'), cache.peekFresh('once')]).toEqual(['refill', undefined])
})

test('whatever is read, evicted and purged, the budget holds and the index forgets with the entries', async () => {
  const step = fc.record({ key: fc.nat(30), bytes: fc.nat(9000), purges: fc.nat(9) })
  await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 200, size: 'max' }), async (steps) => {
    const { cache, put } = setUp({ maxBytes: 8000 })
    for (const { key, bytes, purges } of steps) {
      if (purges === 0) cache.purge([`own:${key}`])
      else await put(String(key), key, { bytes: bytes >> key % 6, tags: ['a', `own:${key}`] })
      const { entries, tags } = cache.size
      expect([cache.size.bytes <= 8000, tags]).toEqual([true, entries && entries + 1])
    }
  }), { seed: 1, numRuns: 30 })
})
