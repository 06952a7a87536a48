// What the plugin adds to a save, a REST answer and any other request: the same requests to one site, with it and without.
import { randomUUID } from 'node:crypto'
import { link, rename, rm, utimes, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { WordPress } from '../wordpress/embedded'
import { taskFile } from '../wordpress/task'
import { summary } from './results'
import type { Result } from './results'

const TARGET = 1.1
/** For a request that has nothing to do with the front end. */
const UNRELATED_TARGET = 1.02
const WARM_UP_PAIRS = 2
/** On a shared machine one pair's ratio strays by a tenth, which is all that the target allows. */
const PAIRS = 200
/** The webhook goes out after the editor has their answer, and must not slow the next request. */
const PAUSE_AFTER_SAVE_MS = 40
const WITHOUT_HEADER = 'x-without-platen'
const FORM = { 'content-type': 'application/x-www-form-urlencoded' }

interface Editor {
  post: number
  content: string
  cookie: string
  nonce: string
  session: string
}

/** Makes one request, and returns its milliseconds. */
type Timed = (withPlugin: boolean) => Promise<number>

/** Lets a request leave the plugin out. Any other request, such as a running front end's, still has it. */
async function withSwitch<T>(wordpress: WordPress, run: () => Promise<T>): Promise<T> {
  const loader = join(wordpress.wordpressDir, 'wp-content/mu-plugins/platen.php')
  // WordPress loads only the files that end in .php.
  const [kept, draft] = [`${loader}.kept`, `${loader}.draft`]
  await rm(kept, { force: true })
  await link(loader, kept)
  try {
    await writeFile(draft, `<?php\nisset( $_SERVER['HTTP_X_WITHOUT_PLATEN'] ) || require __FILE__ . '.kept';\n`)
    // OPcache tells two files at one path apart by their second alone, and the loader may be brand new.
    await utimes(draft, 1, 1)
    await rename(draft, loader)
    return await run()
  }
  finally {
    await rename(kept, loader)
    await Promise.all([kept, draft].map(file => rm(file, { force: true })))
  }
}

async function request(url: string, withPlugin: boolean, headers: Record<string, string> = {}, body?: string): Promise<{ ms: number, response: Response }> {
  const start = performance.now()
  const response = await fetch(url, { method: body ? 'POST' : 'GET', headers: withPlugin ? headers : { ...headers, [WITHOUT_HEADER]: '1' }, body })
  const text = await response.text()
  const ms = performance.now() - start
  if (!response.ok) throw new Error(`${url} answered ${response.status}: ${text}`)
  return { ms, response }
}

function reading(wordpress: WordPress, route: string): Timed {
  return async (withPlugin) => {
    const { ms, response } = await request(`${wordpress.url}/index.php?rest_route=${route}&_platen=${randomUUID()}`, withPlugin)
    if (response.headers.has('x-platen-tags') !== withPlugin) throw new Error(`The plugin was not turned ${withPlugin ? 'on' : 'off'} for ${route}.`)
    return ms
  }
}

/** Saves as the block editor does: with a cookie and a nonce, and only the fields that have changed. */
function saving(wordpress: WordPress, { post, content, cookie, nonce }: Editor, fields: object = {}): Timed {
  const headers = { cookie, 'x-wp-nonce': nonce, 'x-http-method-override': 'PUT', 'content-type': 'application/json' }
  return async (withPlugin) => {
    const body = JSON.stringify({ id: post, content: `${content}\n\n<!-- wp:paragraph --><p>${randomUUID()}</p><!-- /wp:paragraph -->`, ...fields })
    const { ms } = await request(`${wordpress.url}/wp-json/wp/v2/posts/${post}?_locale=user`, withPlugin, headers, body)
    await sleep(PAUSE_AFTER_SAVE_MS)
    return ms
  }
}

function publishing(wordpress: WordPress, editor: Editor): Timed {
  return async (withPlugin) => {
    await saving(wordpress, editor, { status: 'draft' })(false)
    return saving(wordpress, editor, { status: 'publish' })(withPlugin)
  }
}

/** Each pair's own ratio. Each side goes first in half of them. */
async function pairRatios(time: Timed): Promise<number[]> {
  const ratios: number[] = []
  while (ratios.length < WARM_UP_PAIRS + PAIRS) {
    const pluginFirst = ratios.length % 2 === 0
    const [first, second] = [await time(pluginFirst), await time(!pluginFirst)]
    ratios.push(pluginFirst ? first / second : second / first)
  }
  return ratios.slice(WARM_UP_PAIRS)
}

/** Takes about three minutes, on a site that has a published post. It edits a post of its own, and deletes it. */
export async function measurePluginCost(wordpress: WordPress): Promise<Result[]> {
  const editor = await wordpress.php<Editor>(await taskFile('bench/editor.php'), { user: wordpress.user })
  const visiting = (path: string): Timed => async withPlugin => (await request(wordpress.url + path, withPlugin)).ms
  const cases: Record<string, [Timed, target: number]> = {
    'REST list of posts': [reading(wordpress, '/wp/v2/posts'), TARGET],
    'REST post with _embed': [reading(wordpress, `/wp/v2/posts/${editor.post}&_embed=1`), TARGET],
    'save of a published post': [saving(wordpress, editor), TARGET],
    'publishing a draft': [publishing(wordpress, editor), TARGET],
    'the theme\'s home page': [visiting('/'), UNRELATED_TARGET],
    'a heartbeat on admin-ajax.php': [async withPlugin => (await request(`${wordpress.url}/wp-admin/admin-ajax.php`, withPlugin, FORM, 'action=heartbeat')).ms, UNRELATED_TARGET],
  }
  try {
    return await withSwitch(wordpress, async () => {
      const costs: Result[] = []
      for (const [name, [time, target]] of Object.entries(cases)) {
        costs.push({ name: `${name}, with / without the plugin`, ...summary(await pairRatios(time)), target })
      }
      return costs
    })
  }
  finally {
    await wordpress.php(`
      wp_delete_post( $args['post'], true );
      WP_Session_Tokens::get_instance( username_exists( $args['user'] ) )->destroy( $args['session'] );`, { ...editor, user: wordpress.user })
  }
}
