import { z } from 'zod'
import { Outage } from '../../server/base/outage'
import { Refusal } from '../../server/base/refusal'
import { journalSchema } from '../../server/purge/catch-up'
import type { Settings } from '../../server/settings/settings'
import type { WordPressAddress } from '../../server/settings/wordpress-address'
import { lacksRoute, quote, readAnswer } from '../../server/wordpress/answer'
import { createConnection } from '../../server/wordpress/connection'
import { signedCall } from '../../server/wordpress/signed-call'
import { MAX_SKEW_SECONDS, signedHeaders } from '../../server/wordpress/signing'
import { RESOLVE_ROUTE, SITE_ROUTE } from '../../shared/rest'
import type { Finding } from './finding'
import { examineRedis } from './redis'
import { findRelayNeeds, samplesSchema } from './relay'

export type { Finding }

const statusSchema = z.object({ frontend_url: z.string(), targets: z.array(z.string()), pending: z.number(), problems: z.array(z.string()), samples: samplesSchema.optional() })

const stateSchema = z.object({ state: z.string() })
const healthSchema = z.object({ journal: stateSchema, redis: stateSchema.optional() })

/** The plugin waits this long for each of a few targets. */
const STATUS_TIMEOUT_MS = 60_000

function explain(error: unknown): string {
  if (error instanceof Outage) return `${error.message} ${error.detail}`
  if (error instanceof Refusal && error.code === 'rest_no_route') return 'The plugin is older than this front end. Install it again, with "npx platen plugin".'
  return (error as Error).message
}

/** Follows an edit's way through a set-up, and reports each step. It purges nothing. `otherSite` is one of the network's. */
export async function examine(settings: Settings, givenFrontEnd: string | undefined, report: (finding: Finding) => void, otherSite?: WordPressAddress): Promise<void> {
  const { timeoutMs, maxAnswerBytes, secrets } = settings
  const address = { ...settings.wordpress, ...otherSite }
  const connection = createConnection({ address, timeoutMs, maxAnswerBytes })
  const warn = (subject: string, detail: string): void => report({ level: 'warning', subject, detail })

  /** Resolves with undefined after a problem, so that checks which depend on this one are left out. */
  async function check<T>(subject: string, run: () => Promise<T>): Promise<T | undefined> {
    try {
      const result = await run()
      report({ level: 'ok', subject })
      return result
    }
    catch (error) {
      report({ level: 'problem', subject, detail: explain(error) })
      return undefined
    }
  }

  const site = await check(`WordPress answers at ${address.url}, with the plugin`, async () => {
    const answer = readAnswer(SITE_ROUTE, await connection({ route: SITE_ROUTE, query: '' }))
    if (lacksRoute(answer)) {
      throw new Error('WordPress does not have the Platen plugin, so no edit purges anything. Upload platen.zip in wp-admin and activate it, or run "npx platen plugin".')
    }
    if (answer.status !== 200) throw new Error(`It answered ${answer.status}, ${quote(answer.json)}. See its PHP error log.`)
    return answer
  })
  if (site?.stray.trim()) warn('WordPress prints stray output', `${quote(site.stray)}. Turn off display_errors, or fix the plugin that prints it.`)

  if (site) {
    await check('Its answers have tags, and can be cached', async () => {
      const home = readAnswer(RESOLVE_ROUTE, await connection({ route: RESOLVE_ROUTE, query: 'path=%2F' }))
      if (!home.tags) throw new Error('X-Platen-Tags is missing, so every edit purges everything. Look for a proxy that drops it, or for output ahead of the headers.')
      if (home.isPrivate) throw new Error('The home page is marked private or no-store. Look for a plugin that defines DONOTCACHEPAGE, or a proxy that sets Cache-Control.')
    })
  }

  const journal = site && await check('WordPress accepts the secret, and has a journal', async () => {
    if (secrets.length === 0) throw new Error('NUXT_WORDPRESS_SECRET is not set, so no edit purges anything. Copy the secret from the Platen screen in wp-admin.')
    return signedCall(connection, secrets, 'journal', { cursor: '', detached: true }, journalSchema)
  })
  const inTime = journal && await check('The clocks agree', async () => {
    const skew = Math.round(Math.abs(Date.now() / 1000 - journal.time))
    if (skew > MAX_SKEW_SECONDS) throw new Error(`The clocks of WordPress and this machine are ${skew} s apart, and may be ${MAX_SKEW_SECONDS}. Set both by NTP.`)
    return true
  })

  let status: z.infer<typeof statusSchema> | undefined
  if (inTime) {
    await check('WordPress reaches each front end, and its timed work runs', async () => {
      status = await signedCall(createConnection({ address, timeoutMs: STATUS_TIMEOUT_MS, maxAnswerBytes }), secrets, 'status', {}, statusSchema)
      if (status.problems.length > 0) throw new Error(status.problems.join('\n'))
    })
  }
  for (const [plugin, path] of status?.samples && !settings.relay ? await findRelayNeeds(connection, status.samples) : []) {
    warn(`${plugin} needs the relay`, `${path} has a form, or depends on its visitor. Unless a script sends that form to WordPress, set NUXT_WORDPRESS_RELAY=true.`)
  }
  if (status?.pending) warn(`${status.pending} purges are waiting for delivery`, 'Press Retry on the Platen screen in wp-admin.')
  if (!settings.siteUrl) {
    warn('NUXT_PUBLIC_SITE_URL is not set', 'Canonical links are relative, and feeds and sitemaps are not cached. Set it to the front end\'s public address.')
  }
  else if (!otherSite && status?.frontend_url && status.frontend_url !== settings.siteUrl) {
    warn('The front end has two addresses', `View and Preview lead to ${status.frontend_url}, but NUXT_PUBLIC_SITE_URL is ${settings.siteUrl}. Make them the same.`)
  }

  if (settings.redis) (await examineRedis(settings.redis, settings.wordpress.url)).forEach(finding => report(finding))

  const frontEnd = givenFrontEnd ?? (otherSite ? undefined : settings.siteUrl) ?? (status?.frontend_url || undefined)
  if (!frontEnd) return warn('The front end was not checked', 'Name it with --front-end, or set NUXT_PUBLIC_SITE_URL.')
  const request = (path: string, init?: RequestInit): Promise<Response> => fetch(frontEnd + path, { ...init, redirect: 'manual', signal: AbortSignal.timeout(timeoutMs * 2) })

  const health = await check(`The front end answers at ${frontEnd}`, async () => {
    const response = await request('/api/health').catch(() => undefined)
    if (!response) throw new Error('It cannot be reached. Start it, or name its address with --front-end.')
    const { data } = healthSchema.safeParse(await response.json().catch(() => undefined))
    if (!data) throw new Error(`/api/health answered ${response.status}, and not as Platen does. Check the address, and any proxy in front of it.`)
    return data
  })
  if (!health) return

  const redisState = health.redis?.state ?? 'off'
  if (settings.redis || redisState !== 'off') {
    await check('It uses Redis', async () => {
      if (redisState === 'off') throw new Error('It runs without NUXT_REDIS_URL. Restart it with these settings.')
      if (redisState === 'down') throw new Error('It cannot use Redis. The event redis_down in its log names the cause.')
    })
  }

  await check('It caches the home page', async () => {
    await (await request('/')).arrayBuffer()
    const { status: code, headers, body } = await request('/')
    await body?.cancel()
    if (code >= 400) throw new Error(`It answered ${code}. Its log names the cause.`)
    if (!headers.get('cache-status')?.includes('platen; hit')) {
      throw new Error(`The second request got "Cache-Status: ${headers.get('cache-status')}". Use a production build, with NUXT_CACHE_PAGES_MB above 0.`)
    }
  })
  if (secrets.length === 0) return
  await check('It accepts the secret, and follows the journal', async () => {
    const body = '{"tags":[]}'
    const response = await request('/api/purge', { method: 'POST', body, headers: signedHeaders(body, secrets) })
    if (!response.ok) throw new Error(`It answered ${response.status}, ${quote(await response.text())}. Restart it with these settings.`)
    if (!['ok', 'starting'].includes(health.journal.state)) throw new Error(`Its journal is "${health.journal.state}". Its log names the cause.`)
  })
}
