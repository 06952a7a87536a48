// A developer's machine, a build or a check may have the live site's settings.
// A front end that is detached ignores every setting of Redis and the CDN, and changes nothing in WordPress's records.
import { readSettings, SettingsError } from './settings'
import type { Settings } from './settings'

type Env = Record<string, string | undefined>

/** By their start, so that this holds for any setting of either. */
const LIVE_VARIABLE = /^\s*NUXT_(?:REDIS|CDN)_/
const LIVE_CONFIG = /^(?:redis|cdn)/i

function without<T>(pattern: RegExp, values: object): Record<string, T> {
  return Object.fromEntries(Object.entries(values).filter(([name]) => !pattern.test(name)))
}

/** Whether NUXT_DETACHED asks that of a production build. */
export function asksDetached(env: Env): boolean {
  const given = env.NUXT_DETACHED?.trim().replace(/^(["'])(.*)\1$/, '$2') ?? ''
  if (!/^(?:true|1|false|0|)$/i.test(given)) throw new SettingsError(`NUXT_DETACHED must be true or false (it is ${JSON.stringify(given)})`)
  return /^(?:true|1)$/i.test(given)
}

/** The environment for such a front end. A build that is older than NUXT_DETACHED gets none of those variables either. */
export function detachedEnv(env: Env): Record<string, string> {
  // On Vercel, there is a CDN unless one says so.
  return { ...without(LIVE_VARIABLE, env), NUXT_CDN_PROVIDER: 'none', NUXT_DETACHED: 'true' }
}

export function readDetachedSettings(env: Env, runtimeConfig: object = {}, isOnVercel = false): Settings {
  return readSettings(detachedEnv(env), without(LIVE_CONFIG, runtimeConfig), isOnVercel)
}
