// The model: a front end that has just been emptied is right. One that is only purged must agree with it.
import { createHash } from 'node:crypto'
import { startFrontEnd } from '../../cli/support/front-end'
import { freePort, LOOPBACK } from '../../cli/support/ports'
import { signedHeaders } from '../../server/wordpress/signing'
import { pagePath } from '../../shared/page-path'
import { startWordPress } from '../wordpress/embedded'
import type { WordPress } from '../wordpress/embedded'
import { makeNetwork } from '../wordpress/network'
import { taskFile } from '../wordpress/task'
import { installStandIns } from './stand-ins'

export interface Outcome {
  edit: string
  /** How many pages were cached before the edit. */
  cached: number
  purged: number
  /** Purged, but the same afterwards. */
  needless: string[]
  stale: { path: string, served: string, right: string }[]
}

export interface Model {
  wordpress: WordPress
  /** Makes a random edit, or the named one, and compares every page. */
  step: (name?: string) => Promise<Outcome>
  /** Makes a random edit on each site, and compares every page of all. Each outcome is that of one site. */
  round: () => Promise<Outcome[]>
  purgeEverything: () => Promise<unknown>
  stop: () => Promise<void>
}

/** One of the model's sites. */
interface Member {
  id: number
  folder: string
  php: WordPress['php']
}

interface Page {
  folder: string
  listedAt: number
  /** What was served, if it is cached. */
  text?: string
  /** The resolve and the site's data that this text is right for. */
  madeOf?: string
  timesPurged?: number
}

const CONCURRENCY = 3

/** A URL that has gone is read for this many more edits, as a cached 404 or redirect. */
const LINGER = 4

/** A page that this many edits in a row have purged goes with any edit, as a 404 does. It is then read after every third. */
const ALWAYS_PURGED = 8

/** Their order depends on which component was ready first. */
const PRELOADS = /<link rel="modulepreload"[^>]*>\n?/g

const OPENING = Object.entries({ 'add a user': 2, 'add a term': 8, 'add a post': 7, 'add a page': 4, 'add a place': 2, 'upload': 2, 'post terms': 4, 'add a comment': 3, 'add a menu item': 3, 'add a row': 3 })

async function read(base: string, path: string): Promise<{ isHit: boolean, text: string }> {
  const response = await fetch(base + path, { redirect: 'manual', headers: { 'accept-encoding': 'identity' } })
  const { status, headers } = response
  const text = `${status} ${headers.get('location')} ${headers.get('x-wp-total')}\n${(await response.text()).replace(PRELOADS, '')}`
  if (status >= 500) throw new Error(`${path} answered ${text.slice(0, 300)}`)
  return { isHit: headers.get('cache-status') === 'platen; hit', text }
}

/** The part of `text` around its first difference from `other`. */
function excerpt(text: string, other: string): string {
  let at = 0
  while (at < text.length && text[at] === other[at]) at++
  return text.slice(Math.max(0, at - 80), at + 120)
}

export interface ModelOptions {
  /** May change the site before anything is cached. */
  prepare?: (site: WordPress) => Promise<void>
  /** Makes three sites. One edit in five is made from another of them. */
  isNetwork?: boolean
  /** Starts with a third of the content, where there are three sites or three languages. */
  isSmall?: boolean
}

export async function startModel(dir: string, entry: string, seed: number, { prepare, isNetwork, isSmall }: ModelOptions = {}): Promise<Model> {
  const [editTask, urlsTask] = await Promise.all([taskFile('freshness/edit.php'), taskFile('freshness/urls.php')])
  let edits = 0
  const edit = (site: Pick<Member, 'php'>, name?: string, before = ''): Promise<string> => site.php(before + editTask, { seed: `${seed}.${edits++}`, name })

  async function fill(site: WordPress): Promise<void> {
    await installStandIns(site)
    await site.php(await taskFile('freshness/seed.php'))
    for (const [name, times] of OPENING) for (let made = 0; made < times / (isSmall ? 3 : 1); made++) await edit(site, name)
  }

  const port = await freePort()
  const frontEndUrl = `http://${LOOPBACK}:${port}`
  const wordpress = await startWordPress({ dir, frontEndUrl, seed: fill })
  const members: Member[] = [{ id: 1, folder: '', php: wordpress.php }]
  const network = isNetwork ? await makeNetwork(wordpress, { PLATEN_FRONTEND_URL: frontEndUrl }) : undefined
  if (network) members[0]!.php = network.main.php
  for (const folder of network ? ['/two', '/three'] : []) {
    const { id, php } = await network!.addSite(folder)
    members.push({ id, folder, php })
    await fill({ ...wordpress, php })
  }
  await prepare?.(wordpress)
  // Nothing ages or catches up, so only the webhooks are on trial.
  const settings = {
    NUXT_WORDPRESS_URL: network?.main.url ?? wordpress.url,
    NUXT_WORDPRESS_SECRET: wordpress.secret,
    NUXT_PUBLIC_SITE_URL: 'https://www.example.com',
    NUXT_WORDPRESS_TIMEOUT: '120',
    NUXT_CACHE_MAX_AGE: '86400',
    NUXT_JOURNAL_INTERVAL: '86400',
    NUXT_CACHE_WARM_PAGES: '0',
  }
  const subject = await startFrontEnd(entry, settings, port)
  const reference = await startFrontEnd(entry, settings)
  const pages = new Map<string, Page>()

  let comparisons = 0

  async function compare(name: string, { folder, php }: Member): Promise<Outcome> {
    const turn = Math.floor(comparisons++ / members.length)
    for (const listed of await php<string[]>(urlsTask)) {
      const path = listed.startsWith(`${folder}/`) ? listed : folder + listed
      pages.set(path, { ...pages.get(path), folder, listedAt: turn })
    }
    const body = '{"tags":["all"]}'
    const emptied = await fetch(`${reference.url}/api/purge`, { method: 'POST', body, headers: signedHeaders(body, [wordpress.secret]) })
    if (!emptied.ok) throw new Error(`The reference was not emptied: ${await emptied.text()}`)

    const outcome: Outcome = { edit: name, cached: 0, purged: 0, needless: [], stale: [] }
    const listed = [...pages].filter(([, page]) => page.folder === folder)
    const sites = await Promise.all(listed.filter(([path]) => path.includes('/platen/v1/site')).map(([path]) => read(reference.url, path)))
    const queue = listed.filter(([, { timesPurged = 0 }]) => timesPurged < ALWAYS_PURGED || turn % 3 === 0).values()
    await Promise.all(Array.from({ length: CONCURRENCY }, async () => {
      for (const [path, page] of queue) {
        // A page whose resolve has just come from WordPress needs no second one. Its other part, the site's answer, is on the list.
        const resolve = `${page.folder}/api/wp/platen/v1/resolve?path=${encodeURIComponent(pagePath(path.slice(page.folder.length)))}`
        const own = path.startsWith(`${page.folder}/api/`) ? undefined : await read(subject.url, resolve)
        const served = await read(subject.url, path)
        const isOld = served.isHit || own?.isHit
        // A Vue page that was right is still right while both of its parts are the same, so the reference need not render it.
        const fresh = own?.text.includes('"items":[{') ? (isOld ? await read(reference.url, resolve) : own).text : undefined
        const madeOf = fresh && fresh + sites.map(({ text }) => text).join()
        const isKnown = madeOf !== undefined && madeOf === page.madeOf && served.text === page.text
        const right = isOld && !isKnown ? await read(reference.url, path) : served
        page.madeOf = served.text === right.text ? madeOf : undefined
        page.timesPurged = served.isHit ? 0 : (page.timesPurged ?? 0) + 1
        if (served.text !== right.text) outcome.stale.push({ path, served: excerpt(served.text, right.text), right: excerpt(right.text, served.text) })
        if (page.text !== undefined) outcome.cached++
        if (page.text !== undefined && !served.isHit) outcome.purged++
        if (!served.isHit && served.text === page.text) outcome.needless.push(path)
        // A protected post is never stored.
        page.text = served.isHit || (await read(subject.url, path)).isHit ? served.text : undefined
        if (turn - page.listedAt >= LINGER) pages.delete(path)
      }
    }))
    return outcome
  }

  async function round(name?: string): Promise<Outcome[]> {
    const names: string[] = []
    for (const site of members) {
      const [other, chance] = createHash('md5').update(`${seed}.${edits}`).digest()
      const from = members[other! % members.length]!
      const isSwitched = site !== from && chance! < 256 * 0.3
      names.push(await (isSwitched ? edit(from, name, `switch_to_blog( ${site.id} ); register_shutdown_function( 'restore_current_blog' );`) : edit(site, name)))
    }
    return compareAll(names)
  }

  async function compareAll(names: string[] = []): Promise<Outcome[]> {
    const outcomes: Outcome[] = []
    for (const [at, site] of members.entries()) outcomes.push(await compare(names[at] ?? '', site))
    return outcomes
  }

  await compareAll()
  return {
    wordpress,
    round,
    step: async name => (await round(name))[0]!,
    purgeEverything: () => network ? network.main.php(`Platen\\Changes\\Changes::purge_every_site( '' );`).then(() => compareAll()) : round('purge everything'),
    stop: async () => void await Promise.all([subject, reference, wordpress].map(part => part.stop())),
  }
}
