import { readFileSync } from 'node:fs'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest'
import { run } from '../../cli/support/processes'
import { root } from '../../scripts/support/paths'
import { finishBackground } from '../../server/base/background'
import { createLog } from '../../server/base/log'
import { layOutResponse } from '../../server/cache/response'
import { sitePrefix, stateKeyOf } from '../../server/redis/format'
import { createRedisLink } from '../../server/redis/link'
import { createRedisTier } from '../../server/redis/tier'
import { readSettings } from '../../server/settings/settings'

export const WORDPRESS = 'https://cms.example.com'
export const STATE = stateKeyOf(sitePrefix(WORDPRESS))

/** The manual's own rules, so that they are what is tested. */
export const LEAST_ACL = /^ACL SETUSER platen on >PASSWORD (.+)$/m.exec(readFileSync(join(root, 'docs/redis.md'), 'utf8'))[1].split(' ')

export const eventually = read => expect.poll(read, { timeout: 20_000 })
export const settingsOf = (url, env) => readSettings({ NUXT_WORDPRESS_URL: WORDPRESS, NUXT_REDIS_URL: url, ...env }).redis

/** Gives a test file a folder, and in it a certificate for `localhost`. */
export function useFolder() {
  const folder = {}
  beforeAll(async () => {
    folder.dir = await mkdtemp(join(tmpdir(), 'platen-redis-'))
    const { cert, key } = folder.tls = { cert: join(folder.dir, 'cert.pem'), key: join(folder.dir, 'key.pem') }
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext subjectAltName=DNS:localhost'
    await run('openssl', [...request.split(' '), '-out', cert, '-keyout', key])
    folder.env = { NUXT_REDIS_TLS_CA: cert, NUXT_REDIS_TLS_CERT: cert, NUXT_REDIS_TLS_KEY: key }
  })
  afterAll(() => rm(folder.dir, { recursive: true, force: true }))
  return folder
}

/** An instance's link to Redis, for this test only. Its journal is always empty, so what it hears has come through Redis. */
export function startLink(url, env, { listens = true } = {}) {
  const lines = []
  const log = createLog({ write: line => lines.push(line) })
  const link = createRedisLink({ settings: settingsOf(url, env), prefix: sitePrefix(WORDPRESS), listens, log })
  const tier = createRedisTier(link, 'page:test', log, () => false)
  const heard = []
  const journal = {
    status: {},
    reads: 0,
    isUrgent: false,
    setUrgent: isUrgent => (journal.isUrgent = isUrgent),
    beforeRead: async () => {},
    confirm: async () => ++journal.reads > 0,
    replay: async () => true,
    cursor: () => 'cursor',
  }
  link.attach({ hear: purges => heard.push(...purges.flatMap(({ tags }) => tags)), journal })
  link.start()
  onTestFinished(link.stop)

  return {
    ...link,
    heard,
    journal,
    output: () => lines.join('\n'),
    purge: (...tags) => link.publish({ tags, uids: [] }),
    read: async key => (await tier(key))?.entry?.value.identity.body.toString(),
    async store(key, tags) {
      const value = layOutResponse(200, {}, [Buffer.from(key)])
      const { store } = await tier(key)
      store({ value, tags, freshUntil: Date.now() + 60_000 })
      await finishBackground()
    },
  }
}

export const allReach = (state, links) => eventually(() => links.map(link => link.state())).toEqual(links.map(() => state))

export async function startLinks(count, ...args) {
  const links = Array.from({ length: count }, () => startLink(...args))
  await allReach('ok', links)
  return links
}
