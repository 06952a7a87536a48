// What the front end's copies of real photographs weigh, and what converting them costs a cached page.
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import sharp from 'sharp'
import type { RestPost } from '../../shared/rest'
import { root } from '../support/paths'
import { downloadWordPress } from '../wordpress/files'
import { timedOk } from './http'
import type { Timed } from './http'
import { median, percentile, ratios, summary } from './results'
import type { Result } from './results'
import type { Instance, Rig } from './rig'
import { ssim } from './ssim'
import { measure } from './wrk'

interface Photograph {
  post: number
  file: string
  sizes: { width: number, jpeg: string, lossless: string }[]
}

/** Each photograph in these themes that is from 1,025 to 2,560 pixels wide, less other crops of the same. */
const PHOTOGRAPHS = {
  twentytwentyfour: 'abstract-geometric-art angular-roof art-gallery building-exterior green-staircase hotel-facade museum tourist-and-building windows',
  twentytwentyfive: '404-image botany-flowers link-in-bio-background poster-image-background red-hibiscus-closeup',
}

/** The widths that both WordPress and the front end make. */
const WIDTHS = [768, 1024]
const ROUNDS = 8
const HITS = 400
const AT_ONCE = 4

const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0)

async function uploadPhotographs({ wordpress }: Rig): Promise<Photograph[]> {
  const themes = join(await downloadWordPress(), 'latest/wordpress/wp-content/themes')
  const files = Object.entries(PHOTOGRAPHS).flatMap(([theme, names]) => names.split(' ').map(name => join(themes, theme, `assets/images/${name}.webp`)))
  return wordpress.php('return require $args["script"];', { script: join(root, 'scripts/bench/images.php'), files, widths: WIDTHS })
}

/** The URLs of each post's featured image, by its id. */
async function listCopies(platen: Instance): Promise<Map<number, string[]>> {
  const posts: RestPost[] = JSON.parse(String((await timedOk(`${platen.url}/api/wp/wp/v2/posts?platen=1&_embed&per_page=100`)).body))
  const sizesOf = (post: RestPost): { source_url: string }[] => Object.values(post._embedded?.['wp:featuredmedia']?.[0]?.media_details?.sizes ?? {})
  return new Map(posts.map(post => [post.id, sizesOf(post).map(size => platen.url + size.source_url)]))
}

/** The original stands in for a copy that is late, and is then no hit. */
async function fetchCopy(url: string, format: string): Promise<Timed> {
  for (;;) {
    const answer = await timedOk(url, { headers: { accept: `image/${format}` } })
    if (answer.headers['content-type'] === `image/${format}` || answer.headers['cache-status'] === 'platen; hit') return answer
  }
}

/** Each side is compared with its own resized picture, so only what compression loses counts. */
async function measureWeights(photographs: Photograph[], copies: Map<number, string[]>, format: string): Promise<Result[]> {
  const rows: Record<'bytes' | 'jpegBytes' | 'loss' | 'ms', number>[] = []
  for (const { post, file, sizes } of photographs) {
    for (const { width, jpeg, lossless } of sizes) {
      const { body, ms } = await fetchCopy(copies.get(post)!.find(url => url.includes(`/_img/${width}/`))!, format)
      const [theirs, resized] = await Promise.all([readFile(jpeg), sharp(file).resize(width).png({ compressionLevel: 0 }).toBuffer()])
      const loss = await ssim(await readFile(lossless), theirs) - await ssim(resized, body)
      rows.push({ bytes: body.length, jpegBytes: theirs.length, loss, ms })
    }
  }
  const column = (name: keyof typeof rows[number]): number[] => rows.map(row => row[name])
  const isBest = format === 'avif'
  return [
    { name: `${format}: bytes / WordPress's, of ${rows.length} images`, measured: total(column('bytes')) / total(column('jpegBytes')), ...isBest && { target: 0.6 } },
    { name: `${format}: the same, of the worst`, measured: Math.max(...ratios(column('bytes'), column('jpegBytes'))) },
    { name: `${format}: SSIM below WordPress's, mean`, measured: total(column('loss')) / rows.length, ...isBest && { target: 0.003 } },
    { name: `${format}: the same, of the worst`, measured: Math.max(...column('loss')) },
    { name: `${format}: first request, ms`, ...summary(column('ms')) },
  ]
}

/** A reader who leaves the processor idle between pages, and then as many readers as it can serve. */
async function measurePage(url: string): Promise<Record<'middle' | 'slowest' | 'rate', number>> {
  const times: number[] = []
  for (let hit = 0; hit < HITS; hit++) {
    times.push((await timedOk(url, { headers: { 'accept-encoding': 'br' } })).ms)
    await sleep(2)
  }
  return { middle: median(times), slowest: percentile(times, 0.99), rate: await measure(url, 'br', 1) }
}

/** Keeps the converters busy with copies that nobody has asked for yet, for as long as `work` takes. */
async function whileConverting<T>(waiting: string[], work: () => Promise<T>): Promise<T> {
  let isDone = false
  async function convert(): Promise<void> {
    while (!isDone) {
      if (waiting.length === 0) throw new Error('Every image has been converted, so the page would be measured by itself.')
      await fetchCopy(waiting.pop()!, 'avif')
    }
  }
  const [result] = await Promise.all([work().finally(() => (isDone = true)), ...Array.from({ length: AT_ONCE }, convert)])
  return result
}

async function measureDelay(platen: Instance, waiting: string[]): Promise<Result[]> {
  const url = `${platen.url}/about/`
  await measurePage(url)
  const rounds: Record<'alone' | 'beside', Awaited<ReturnType<typeof measurePage>>>[] = []
  for (let round = 0; round < ROUNDS; round++) {
    rounds.push({ alone: await measurePage(url), beside: await whileConverting(waiting, () => measurePage(url)) })
  }
  return [
    { name: 'a cached page: p99 alone, ms', ...summary(rounds.map(({ alone }) => alone.slowest)) },
    { name: 'while converting: ms added to its median', ...summary(rounds.map(({ alone, beside }) => beside.middle - alone.middle)), target: 0.5 },
    { name: 'while converting: ms added to its p99', ...summary(rounds.map(({ alone, beside }) => beside.slowest - alone.slowest)), target: 5 },
    { name: 'while converting: its requests/s / alone', ...summary(rounds.map(({ alone, beside }) => beside.rate / alone.rate)), target: 0.85, isMinimum: true },
  ]
}

export async function measureImages(rig: Rig): Promise<Result[]> {
  const photographs = await uploadPhotographs(rig)
  const platen = await rig.launch({ NUXT_IMAGES: 'true' })
  try {
    const copies = await listCopies(platen)
    const others = [...copies.values()].flat().filter(url => /\/_img\/(?:640|1280|1600|2048)\//.test(url))
    return [
      ...await measureWeights(photographs, copies, 'avif'),
      ...await measureWeights(photographs, copies, 'webp'),
      ...await measureDelay(platen, others.reverse()),
    ]
  }
  finally {
    await platen.stop()
    // The other parts measure the demo's own home page.
    await rig.wordpress.php(`foreach ( $args as $post ) {
      wp_delete_attachment( get_post_thumbnail_id( $post ), true );
      wp_delete_post( $post, true );
    }`, photographs.map(({ post }) => post))
  }
}
