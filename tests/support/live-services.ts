import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Redis } from 'ioredis'
import { redisLacks, startRedis } from '../../scripts/support/redis'
import { startCdnFake } from './cdn-fakes'

/** A real Redis, where the machine has one, and the name of each command that it gets and that may change something. */
async function startWatchedRedis() {
  if (redisLacks()) return { settings: {}, writes: async () => [], stop() {} }
  const dir = await mkdtemp(join(tmpdir(), 'platen-live-'))
  const server = await startRedis(dir)
  return {
    settings: { NUXT_REDIS_URL: server.url },
    async writes() {
      const client = new Redis(server.url)
      try {
        const names = [...(await client.info('commandstats')).matchAll(/^cmdstat_([\w-]+)/gm)].map(match => match[1])
        const described = await client.call('COMMAND', 'INFO', ...names)
        // The commands within a script are counted too.
        return described.filter(([name, , flags]) => flags.includes('write') || name.includes('publish')).map(([name]) => name)
      }
      finally {
        client.disconnect()
      }
    },
    stop: () => server.stop().then(() => rm(dir, { recursive: true, force: true })),
  }
}

/** Stands for a live site's Redis and CDN, on loopback. `settings` name them, and `touches()` lists what was done to them. */
export async function startLiveServices() {
  const [redis, cdn] = await Promise.all([startWatchedRedis(), startCdnFake('cloudflare')])
  const { token, id, url } = cdn.settings
  return {
    settings: { ...redis.settings, NUXT_CDN_PROVIDER: 'cloudflare', NUXT_CDN_TOKEN: token, NUXT_CDN_ID: id, NUXT_CDN_URL: url },
    touches: async () => [...(await redis.writes()).map(name => `Redis: ${name}`), ...cdn.urls.map(path => `CDN: ${path}`)],
    stop: () => Promise.all([redis.stop(), cdn.stop()]),
  }
}

export const asEnvFile = settings => Object.entries(settings).map(pair => pair.join('=')).join('\n')

/** A global set-up. The whole run has such services in its environment, and fails if anything has touched them. */
export default async function ({ provide }) {
  const live = await startLiveServices()
  Object.assign(process.env, live.settings)
  provide('liveSettings', live.settings)
  return async () => {
    const touches = await live.touches()
    await live.stop()
    if (touches.length === 0) return
    // Vitest only logs what a teardown throws.
    process.exitCode = 1
    throw new Error(`The tests touched the Redis or the CDN that the environment names:\n${[...new Set(touches)].join('\n')}`)
  }
}
