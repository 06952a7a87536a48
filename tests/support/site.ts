import { randomUUID } from 'node:crypto'
import { existsSync, readFileSync } from 'node:fs'
import { cp, mkdtemp, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { Webhook } from 'standardwebhooks'
import { afterAll, afterEach, beforeAll, expect, inject, onTestFinished, vi } from 'vitest'
import { seedDemo } from '../../scripts/demo-content/seed'
import { startFrontEnd } from '../../cli/support/front-end'
import { cloneWordPress } from '../../scripts/wordpress/clone'
import { startWordPress } from '../../scripts/wordpress/embedded'
import { nativeLacks } from '../../scripts/wordpress/native'
import { readStack, sharesSites } from '../../scripts/wordpress/stack'
import { send, startRelay } from './http'

export const HIT = 'platen; hit'
export const STORED = 'platen; fwd=uri-miss; stored'

/** PHP in WebAssembly answers one request at a time, and has no WP-CLI. */
export const lacksWorkers = Boolean(nativeLacks(readStack().database)) || readStack().php.startsWith('wasm')

export function sign(secret, body, at = new Date(), id = `msg_${randomUUID()}`) {
  return {
    'webhook-id': id,
    'webhook-timestamp': String(Math.floor(at.getTime() / 1000)),
    'webhook-signature': new Webhook(secret).sign(id, at, body),
  }
}

export const postIds = html => [...html.matchAll(/<article id="post-(\d+)"/g)].map(match => Number(match[1]))

/** Starts the build that the set-up provides under the name `entry`. */
export async function launch(entry, settings, port) {
  const frontEnd = await startFrontEnd(inject(entry), settings, port)
  return { ...frontEnd, get: (path, options) => send(frontEnd.url, path, options) }
}

/**
 * Gives a test file its own copy of the demo site, and a front end. Both directions pass through
 * a relay: `upstream` on the way to WordPress, and `webhooks` on the way back.
 * `entry` is the name under which the set-up provides a build, `seeded` that of the site to copy,
 * and `plugin` a folder to install in place of the working copy's. Unless it `starts`, the test calls `start` itself.
 */
export function useSite({ basePath = '', entry = 'entry', plugin, seeded = 'seeded', settings = {}, stack = {}, starts = true } = {}) {
  const site = {
    get: (path, options) => site.frontEnd.get(path, options),
    php: (code, args) => site.wordpress.php(code, args),
    id: (slug, type = 'post') => site.php('return get_page_by_path( $args[0], OBJECT, $args[1] )->ID;', [slug, type]),

    sendPurge(tags, frontEnd = site.frontEnd) {
      const body = JSON.stringify({ tags })
      return frontEnd.get('/api/purge', { method: 'POST', headers: sign(site.wordpress.secret, body), body })
    },

    async purge(tags, frontEnd) {
      expect((await site.sendPurge(tags, frontEnd)).status).toBe(200)
    },

    async start(overrides, port) {
      site.frontEnd = await launch(entry, Object.assign(site.settings, overrides), port)
      // Its first catch-up would otherwise run beside the tests' own set-up.
      await vi.waitUntil(async () => (await site.get('/api/health')).json.journal.state !== 'starting', { timeout: 150_000, interval: 20 })
    },

    /** Another front end on the same WordPress. It gets no webhooks. */
    launch: (overrides = {}) => launch(entry, { ...site.settings, ...overrides }),

    /** The same, for this test only. */
    async otherFrontEnd(overrides = {}) {
      const frontEnd = await site.launch(overrides)
      onTestFinished(frontEnd.stop)
      return frontEnd
    },

    /** Adds a mu-plugin, for this test only. It loads after Platen's unless its name sorts first. */
    async plugin(code, name = 'zz') {
      const file = join(site.wordpress.wordpressDir, `wp-content/mu-plugins/${name}-${randomUUID()}.php`)
      await writeFile(file, `<?php ${code}`)
      onTestFinished(async () => {
        await rm(file)
        await site.purge(['all'])
      })
      await site.purge(['all'])
    },

    /** Overrides constants in wp-config.php, for this test only. */
    async constants(constants) {
      onTestFinished(() => site.wordpress.configure())
      await site.wordpress.configure(constants)
    },

    phpLog() {
      const file = join(site.wordpress.dir, 'debug.log')
      return existsSync(file) ? readFileSync(file, 'utf8') : ''
    },
  }

  beforeAll(async () => {
    const original = join(inject('scratch'), seeded)
    const dir = await mkdtemp(join(inject('scratch'), 'site-'))
    if (sharesSites(readStack(stack), readStack())) {
      for (const part of ['database', 'site.json']) await cp(join(original, part), join(dir, part), { recursive: true })
      await cloneWordPress(join(original, 'public'), join(dir, 'public', basePath))
    }

    site.webhooks = await startRelay(() => site.frontEnd?.url)
    site.wordpress = await startWordPress({ dir, basePath, stack, plugin, frontEndUrl: site.webhooks.url, seed: seedDemo })
    site.upstream = await startRelay(() => site.wordpress.url)
    site.settings = {
      NUXT_WORDPRESS_URL: site.upstream.url + basePath,
      NUXT_WORDPRESS_SECRET: site.wordpress.secret,
      // PHP in WebAssembly answers one request at a time, and slowly.
      NUXT_WORDPRESS_TIMEOUT: '120',
      NUXT_CACHE_MAX_AGE: '3600',
      // Nothing happens in the background unless a test asks for it.
      NUXT_JOURNAL_INTERVAL: '3600',
      NUXT_CACHE_WARM_PAGES: '0',
      ...settings,
    }
    if (starts) await site.start()
  })

  afterEach(() => {
    for (const relay of [site.upstream, site.webhooks]) Object.assign(relay, { fault: undefined, requests: [] })
  })

  afterAll(async () => {
    await Promise.all([site.frontEnd, site.wordpress, site.upstream, site.webhooks].map(part => part?.stop()))
    const log = site.phpLog()
    await rm(site.wordpress.dir, { recursive: true, force: true })
    // WP_DEBUG is on, so this holds every test to "the plugin raises no notice".
    expect(log.split('\n').filter(line => /PHP (?:Notice|Warning|Deprecated|Fatal).*mu-plugins\/platen/.test(line))).toEqual([])
  })

  return site
}
