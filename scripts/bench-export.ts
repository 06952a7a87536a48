// The time and memory of `nuxi generate`, for sites of the given numbers of posts.
import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { run, stopChildrenOnSignal } from '../cli/support/processes'
import { step } from '../cli/support/progress'
import { growSite } from './bench/grow-site'
import { nuxtBin } from './support/build'
import { lockSite } from './support/lock'
import { root, workDir } from './support/paths'
import { startWordPress } from './wordpress/embedded'

stopChildrenOnSignal(130)

const given = process.argv.slice(2)
const bad = given.find(size => !/^[1-9]\d*$/.test(size))
if (bad) throw new Error(`"${bad}" is not a number of posts. Run it like this: npm run bench:export -- 1000 10000`)

const dir = join(workDir, 'sites/bench-export')
lockSite(dir)
const megabytes = (bytes: number): number => Math.round(bytes / 1024 / 1024)
const results: Record<string, number>[] = []

for (const posts of given.length > 0 ? given.map(Number) : [1000, 10_000]) {
  await rm(dir, { recursive: true, force: true })
  const wordpress = await startWordPress({ dir, frontEndUrl: '', stack: { php: 'fpm', database: 'mariadb' } })
  await step(`Writing ${posts} posts`, () => growSite(wordpress, posts))

  const startedAt = Date.now()
  const memoryLog = pathToFileURL(join(root, 'scripts/bench/memory-log.mjs')).href
  const output = await step(`Exporting ${posts} posts`, () => run(process.execPath, ['--expose-gc', '--import', memoryLog, nuxtBin, 'generate', '--dotenv', join(dir, 'none.env')], {
    cwd: root,
    env: { ...process.env, NO_COLOR: '1', NUXT_WORDPRESS_URL: wordpress.url, NUXT_PUBLIC_SITE_URL: 'https://www.example.com' },
  }))
  const allSeconds = (Date.now() - startedAt) / 1000
  await wordpress.stop()

  const [, totals, seconds] = /Exported (.*) in ([\d.]+) s/.exec(output) ?? []
  const held = [...output.matchAll(/^held (\d+)/gm)].map(match => Number(match[1]))
  if (!totals || held.length < 2) throw new Error(`The export printed no figures:\n${output}`)
  const urls = totals.match(/\d+/g)!.reduce((sum, count) => sum + Number(count), 0)
  results.push({
    posts,
    'URLs': urls,
    'total s': Math.round(allSeconds),
    'export s': Number(seconds),
    'ms a URL': Number((Number(seconds) * 1000 / urls).toFixed(1)),
    'peak RSS MB': megabytes(Number(/^peak (\d+)/m.exec(output)?.[1])),
    'heap before MB': megabytes(held[0]!),
    'peak heap MB': megabytes(Math.max(...held.slice(1))),
  })
}

console.table(results)
console.log('The total and the RSS include the build. The heap is what is still held after a collection, with buffers. The last export is in .output/public.')
process.exit(0)
