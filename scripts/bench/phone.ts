// What a visitor on a phone gets from Platen, beside the default theme behind a page cache.
import type { Flags, Result as Report } from 'lighthouse'
import { freePort, LOOPBACK } from '../../cli/support/ports'
import { run } from '../../cli/support/processes'
import { root } from '../support/paths'
import { startCachedTheme } from './cached-theme'
import { median, ratios, summary } from './results'
import type { Result } from './results'
import type { Rig } from './rig'
import { measureTaps } from './taps'
import { launchBrowser } from './weight'

const ROUNDS = 5

const PAGES = { 'post': '/counting-curlews/', 'home page': '/', 'post with 200 comments': '/a-plank-at-a-time/' }

/** One in four answers the comment before it. */
const ADD_COMMENTS = `$post = get_page_by_path( 'a-plank-at-a-time', OBJECT, 'post' );
  $words = preg_split( '/\\s+/', wp_strip_all_tags( implode( ' ', array_column( get_posts( 'numberposts=20' ), 'post_content' ) ) ), -1, PREG_SPLIT_NO_EMPTY );
  for ( $count = (int) $post->comment_count, $last = 0; $count < 200; $count++ ) {
    $text = implode( ' ', array_slice( $words, $count * 13 % ( count( $words ) - 80 ), 10 + $count * 7 % 60 ) );
    $last = wp_insert_comment( array( 'comment_post_ID' => $post->ID, 'comment_parent' => 3 === $count % 4 ? $last : 0, 'comment_author' => "Reader $count", 'comment_content' => $text ) );
  }`

interface Audit {
  score: number
  firstPaint: number
  largestPaint: number
  blocking: number
  scriptKb: number
}

/** In a process of its own, as Lighthouse does not load through jiti. */
const LIGHTHOUSE = `import lighthouse from 'lighthouse'
  const { audits, categories, runtimeError } = (await lighthouse(process.argv[1], JSON.parse(process.argv[2]))).lhr
  const wanted = Object.entries(audits).filter(([name]) => /contentful-paint$|blocking-time|resource-summary/.test(name))
  process.stdout.write('\\n' + JSON.stringify({ audits: Object.fromEntries(wanted), score: categories.performance.score, runtimeError }), () => process.exit(0))`

/** Lighthouse's defaults are a mid-range phone on slow 4G. */
async function audit(url: string, port: number): Promise<Audit> {
  const flags: Flags = { port, hostname: LOOPBACK, onlyCategories: ['performance'], disableFullPageScreenshot: true }
  const output = await run(process.execPath, ['--input-type=module', '-e', LIGHTHOUSE, url, JSON.stringify(flags)], { cwd: root })
  const { audits, score, runtimeError } = JSON.parse(output.split('\n').at(-1)!) as Pick<Report, 'audits' | 'runtimeError'> & { score: number }
  if (runtimeError) throw new Error(`Lighthouse could not measure ${url}: ${runtimeError.message}`)
  const resources = (audits['resource-summary']!.details as unknown as { items: { resourceType: string, transferSize: number }[] }).items
  return {
    score: Math.round(score * 100),
    firstPaint: audits['first-contentful-paint']!.numericValue!,
    largestPaint: audits['largest-contentful-paint']!.numericValue!,
    blocking: audits['total-blocking-time']!.numericValue!,
    scriptKb: resources.find(({ resourceType }) => resourceType === 'script')!.transferSize / 1000,
  }
}

function compare(page: string, platen: Audit[], theme: Audit[]): Result[] {
  const of = (audits: Audit[], figure: keyof Audit): number[] => audits.map(each => each[figure])
  const paints = { firstPaint: 'first paint', largestPaint: 'largest paint' } as const
  return [
    { name: `${page}: score`, ...summary(of(platen, 'score')), target: 100, isMinimum: true },
    { name: `${page}: the theme's score`, ...summary(of(theme, 'score')) },
    ...(['firstPaint', 'largestPaint'] as const).map((paint): Result => ({
      name: `${page}: ${paints[paint]}, ${Math.round(median(of(platen, paint)))} ms / the theme's ${Math.round(median(of(theme, paint)))}`,
      ...summary(ratios(of(platen, paint), of(theme, paint))),
      target: 0.9,
    })),
    { name: `${page}: blocking time, ms`, ...summary(of(platen, 'blocking')), target: 49 },
    { name: `${page}: the theme's blocking time, ms`, ...summary(of(theme, 'blocking')) },
    { name: `${page}: kB of scripts, beside the theme's ${Math.round(median(of(theme, 'scriptKb')))}`, measured: median(of(platen, 'scriptKb')) },
  ]
}

/** Platen has its images on, as in the demo. */
export async function measurePhone(rig: Rig): Promise<Result[]> {
  await rig.wordpress.php(ADD_COMMENTS)
  const platen = await rig.launch({ NUXT_IMAGES: 'true' })
  const theme = await startCachedTheme(rig.wordpress.url)
  const port = await freePort()
  const browser = await launchBrowser([`--remote-debugging-port=${port}`])

  const results: Result[] = []
  for (const [page, path] of Object.entries(PAGES)) {
    // Fills both caches.
    const tab = await browser.newPage({ viewport: { width: 412, height: 823 }, deviceScaleFactor: 1.75, isMobile: true })
    for (const { url } of [platen, theme]) await tab.goto(url + path, { waitUntil: 'networkidle' })
    await tab.context().close()

    const audits = { platen: [] as Audit[], theme: [] as Audit[] }
    for (let round = 0; round < ROUNDS; round++) {
      audits.platen.push(await audit(platen.url + path, port))
      audits.theme.push(await audit(theme.url + path, port))
    }
    results.push(...compare(page, audits.platen, audits.theme))
  }
  results.push(...await measureTaps(browser, platen.url, PAGES['post with 200 comments']))
  await Promise.all([browser.close(), platen.stop(), theme.stop()])
  return results
}
