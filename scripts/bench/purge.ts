import { createServer } from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'
import { LOOPBACK } from '../../cli/support/ports'
import { taskFile } from '../wordpress/task'
import { growSite } from './grow-site'
import { crawl, isHit } from './http'
import { summary } from './results'
import type { Result } from './results'
import { newestPosts } from './rig'
import type { Rig } from './rig'

const POSTS = 1000
const EDITED_POSTS = 5
const PAIRS = 20

const saveText = (rig: Rig, id: number): Promise<number> => rig.save(id, { content: `Saved at ${performance.now()}` })

/** Caches the whole site, and edits the text of posts from the newest to the oldest. */
async function measureKept(rig: Rig, ids: number[]): Promise<Result[]> {
  const platen = await rig.launch()
  const urls = (await rig.wordpress.php<string[]>(await taskFile('bench/site-paths.php'))).map(path => platen.url + path)
  async function misses(): Promise<number> {
    let count = 0
    await crawl(urls, page => (count += Number(!isHit(page))))
    return count
  }

  await misses()
  if (await misses() > 0) throw new Error('Pages were purged before any edit.')
  const purged: number[] = []
  for (let edit = 0; edit < EDITED_POSTS; edit++) {
    await saveText(rig, ids[Math.floor(edit * (ids.length - 1) / (EDITED_POSTS - 1))]!)
    await sleep(1000)
    purged.push(await misses())
  }
  if (purged.includes(0)) throw new Error('An edit purged nothing.')
  await platen.stop()
  return [
    { name: `pages that an edit to a post's text purges, of ${urls.length}, at most`, measured: Math.max(...purged) },
    { name: 'pages kept: %', measured: 100 - 100 * Math.max(...purged) / urls.length, target: 99, isMinimum: true },
  ]
}

/** Times saves in pairs: with a front end that answers, and with one that hangs. */
async function measureHanging(rig: Rig, ids: number[]): Promise<Result> {
  let [hangs, hung] = [false, 0]
  const server = createServer((_, response) => hangs ? hung++ : response.end()).listen(rig.port, LOOPBACK)
  async function time(id: number, hanging: boolean): Promise<number> {
    hangs = hanging
    const ms = await saveText(rig, id)
    await sleep(400)
    // So that no save waits for a PHP worker.
    server.closeAllConnections()
    await sleep(100)
    return ms
  }

  const added: number[] = []
  for (const id of ids.slice(0, PAIRS)) added.push(await time(id, true) - await time(id, false))
  await new Promise(resolve => server.close(resolve))
  if (hung < PAIRS) throw new Error(`Only ${hung} of ${PAIRS} webhooks hung.`)
  return { name: 'time that a hanging front end adds to a save: ms', ...summary(added), target: 50 }
}

/** What an edit costs on a site of 1,000 posts: in cached pages, and in time when the front end hangs. */
export async function measurePurge(rig: Rig): Promise<Result[]> {
  await growSite(rig.wordpress, POSTS)
  const ids = (await newestPosts(rig, POSTS)).map(({ id }) => id)
  return [...await measureKept(rig, ids), await measureHanging(rig, ids)]
}
