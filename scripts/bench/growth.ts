import { measureCacheSize } from './cache-size'
import { timeCold } from './cold'
import { growSite } from './grow-site'
import { crawl, timedOk } from './http'
import { race, startBare } from './race'
import { ratios, summary } from './results'
import type { Result } from './results'
import type { Rig } from './rig'
import { onSeparateCores } from './wrk'

const SIZES = [1000, 10_000, 100_000]
const CRAWLED = 200
const ROUNDS = 24
const POST = '/post-500/'

async function measureAt(rig: Rig, posts: number): Promise<Result[]> {
  await growSite(rig.wordpress, posts)

  const hits = await onSeparateCores(async () => {
    const platen = await rig.launch()
    await crawl(Array.from({ length: CRAWLED }, (_, at) => `${platen.url}/post-${1 + Math.floor(at * posts * 0.9 / CRAWLED)}/`))
    const bare = await startBare(platen.url + POST, 'gzip')
    const rates = await race({ bare, platen: { url: platen.url + POST, encoding: 'gzip' } }, ROUNDS)
    await Promise.all([platen.stop(), bare.stop()])
    return ratios(rates.platen, rates.bare)
  })

  const startedAt = performance.now()
  const warming = await rig.launch({ NUXT_CACHE_WARM_PAGES: '50' }, { port: rig.port })
  const startMs = performance.now() - startedAt
  const warmed = JSON.parse(String((await timedOk(`${warming.url}/api/health`)).body)).cache.pages.entries
  await warming.stop()

  const platen = await rig.launch()
  await timeCold(rig, platen, POST, 60)
  const [post, home] = [await timeCold(rig, platen, POST, 15), await timeCold(rig, platen, '/', 15)]
  await platen.stop()

  return [
    { name: 'cached page / bare node:http', ...summary(hits), target: 0.9, isMinimum: true },
    { name: 'cold post / the theme\'s time', ...summary(ratios(post.cold, post.theme)), target: 1.3 },
    { name: 'cold home page / the theme\'s time', ...summary(ratios(home.cold, home.theme)), target: 1.3 },
    { name: 'cold post: ms', ...summary(post.cold) },
    { name: 'from start to the first answer: ms', measured: startMs },
    { name: 'pages warmed by then', measured: warmed, target: 1 },
    ...await measureCacheSize(posts),
  ].map(result => ({ ...result, name: `${posts.toLocaleString('en')} posts: ${result.name}` }))
}

export async function measureGrowth(rig: Rig): Promise<Result[]> {
  const results: Result[] = []
  for (const posts of SIZES) results.push(...await measureAt(rig, posts))
  return results
}
