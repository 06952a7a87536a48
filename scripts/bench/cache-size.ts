import type { Entry } from '../../server/cache/entry'
import { TaggedCache } from '../../server/cache/tagged-cache'
import { widenTags } from '../../server/cache/tags'
import { median } from './results'
import type { Result } from './results'

/** A post's page has some tags of its own, and many that all pages have. */
const tagsOf = (post: number): string[] => [
  `post:${post}`,
  `url:${post}`,
  `slug:${post}`,
  `comment:${post}`,
  `around:${post}`,
  `link:${post - 1}`,
  `link:${post + 1}`,
  `term:${post % 50}`,
  `user:${post % 5}`,
  ...Array.from({ length: 60 }, (_, at) => `option:${at}`),
]

function time(work: () => unknown): number {
  const start = performance.now()
  work()
  return performance.now() - start
}

/** Purges a cache that holds a page for every post. Rendering 100,000 would take an hour, so the entries are made up, and the cache is the real one. */
export async function measureCacheSize(posts: number): Promise<Result[]> {
  const cache = new TaggedCache<string>({ maxBytes: 2 ** 40 })
  cache.onPurge = () => {}
  for (let post = 1; post <= posts; post++) {
    const entry: Entry<string> = { value: '', tags: tagsOf(post), bytes: 1, freshUntil: Infinity, reuse: 'store' }
    await cache.warm(`/post-${post}/`, async () => entry, 2)
  }

  const one = median(Array.from({ length: 201 }, (_, at) => time(() => cache.purge(widenTags([`post:${1 + Math.floor(at * (posts - 1) / 200)}`]))) * 1000))
  const before = cache.size.entries
  const many = time(() => cache.purge(widenTags(['user:1']))) * 1000 / (before - cache.size.entries)
  return [
    { name: 'purging one page: µs', measured: one },
    { name: 'purging a fifth of the pages: µs for each', measured: many },
    { name: 'purging everything: ms', measured: time(() => cache.purgeAll()), target: 50 },
  ]
}
