// A real cluster and real Sentinels, with TLS and the least ACL. `npm run soak -- --redis KIND` fails them over under load.
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { examineRedis } from '../../cli/doctor/redis'
import { redisLacks } from '../../scripts/support/redis'
import { holdBack, startCluster, startSentinels } from '../../scripts/support/redis-groups'
import { allReach, eventually, LEAST_ACL, settingsOf, startLinks, STATE, useFolder, WORDPRESS } from '../support/redis'

describe.skipIf(redisLacks())('a Redis that fails over', () => {
  const folder = useFolder()
  let cluster, sentinels

  const urlOf = group => group.url.replace('//', '//platen:a-password@')
  const connect = (group, count = 2) => startLinks(count, urlOf(group), folder.env)
  const grant = (server, ...more) => server.command('acl', 'setuser', 'platen', 'on', '>a-password', ...LEAST_ACL, ...more)
  const doctor = (url, env) => examineRedis(settingsOf(url, { ...folder.env, ...env }), WORDPRESS)

  beforeAll(async () => {
    const options = { tls: folder.tls, timeoutMs: 4000 }
    ;[cluster, sentinels] = await Promise.all([startCluster(folder.dir, STATE, options), startSentinels(folder.dir, options)])
    await Promise.all([...cluster.servers.map(server => grant(server, '+cluster|slots')), ...sentinels.servers.map(server => grant(server))])
  }, 60_000)
  afterAll(() => Promise.all([cluster, sentinels].map(group => group?.stop())))

  /** Leaves the replica with an entry, and without its purge. */
  async function purgePastReplica(group, link) {
    const { primary, replica } = await group.pair()
    await link.store('/old', ['post:1'])
    expect(await link.read('/old')).toBe('/old')
    await eventually(() => replica.command('keys', '*:/old')).toHaveLength(1)
    await holdBack(replica)
    expect(await link.purge('post:1')).toBe(true)
    return { primary, replica }
  }

  async function expectToShare(one, other) {
    await Promise.all([one.sync(), other.sync()])
    await allReach('ok', [one, other])
    await one.store('/new', ['post:2'])
    expect(await other.read('/new')).toBe('/new')
    await one.purge('post:2')
    await eventually(() => other.heard).toContain('post:2')
    expect(await other.read('/new')).toBeUndefined()
  }

  describe('a cluster', () => {
    test('is found through any of its nodes, a replica too', async () => {
      const { primary } = await cluster.pair()
      for (const server of cluster.servers) {
        expect(await doctor(urlOf(server))).toEqual([{ level: 'ok', subject: expect.stringMatching(`^Redis Cluster answers at .*:${primary.port}$`) }])
      }
      await expectToShare(...await Promise.all([1, 5].map(async at => (await connect(cluster.servers[at], 1))[0])))
    })

    test('is found again after the only node in the URL has gone', async () => {
      const [{ primary }, guide] = [await cluster.pair(), cluster.servers[5]]
      const [one, other] = await connect(guide)
      await guide.stop()
      await primary.command('client', 'kill', 'user', 'platen')
      for (const link of [one, other]) await eventually(link.output).toContain('redis_back')
      await expectToShare(one, other)
      await cluster.restart(guide)
      await grant(cluster.servers[5], '+cluster|slots')
    })

    test('is followed when the slot moves, and when its new primary dies with a purge that the replica lacks', async () => {
      const [one, other] = await connect(cluster)
      await cluster.reshard()
      await expectToShare(one, other)

      const { primary, replica } = await purgePastReplica(cluster, one)
      // No instance that has heard the purge is left to tell of it, and the first node in the URL is gone.
      ;[one, other].forEach(link => link.stop())
      const { url } = cluster.servers.find(server => server !== primary && server !== replica)
      primary.signal('SIGKILL')
      await cluster.promote(replica)
      const [late, later] = await connect({ url: `${primary.url},${new URL(url).host}` })
      expect([await replica.command('keys', '*:/old'), await late.read('/old')]).toEqual([[expect.any(String)], undefined])
      await expectToShare(late, later)
    })
  })

  describe('Sentinels', () => {
    test('a wrong name, a missing password and a plain URL are named', async () => {
      const problem = text => [expect.objectContaining({ level: 'problem', detail: expect.stringContaining(text) })]
      expect(await doctor(urlOf(sentinels).replace(/platen$/, 'other'))).toEqual(problem('knows no primary by the name "other"'))
      expect(await doctor(sentinels.sentinels[0].url)).toEqual(problem('is a Sentinel'))

      const rules = ['on', '>for-sentinels', '+sentinel|get-master-addr-by-name']
      await Promise.all(sentinels.sentinels.map(each => each.command('acl', 'setuser', 'asker', ...rules)))
      const login = password => ({ NUXT_REDIS_SENTINEL_USERNAME: 'asker', NUXT_REDIS_SENTINEL_PASSWORD: password })
      expect(await doctor(urlOf(sentinels), login('wrong'))).toEqual(problem('NUXT_REDIS_SENTINEL_PASSWORD'))
      expect(await doctor(urlOf(sentinels), login('for-sentinels'))).toEqual([expect.objectContaining({ level: 'ok' })])
    })

    test('a primary that they have replaced is left, though it lives on, and the purge that it took is not lost', async () => {
      const [one, other] = await connect(sentinels)
      const { primary, replica } = await purgePastReplica(sentinels, one)
      await sentinels.promote(replica)
      const named = () => Promise.all(sentinels.sentinels.map(each => each.command('sentinel', 'get-master-addr-by-name', 'platen')))
      await eventually(async () => (await named()).filter(([, port]) => Number(port) === replica.port).length).toBeGreaterThan(1)

      const [late] = await connect(sentinels, 1)
      expect([await replica.command('keys', '*:/old'), await late.read('/old')]).toEqual([[expect.any(String)], undefined])
      expect([await other.purge('post:3'), (await primary.command('role'))[0]]).toEqual([false, 'master'])
      await one.sync()
      await eventually(() => late.heard.toSorted()).toEqual(['post:1', 'post:3'])
      await expectToShare(one, other)
    })

    test('one of three may be silent, and with two gone the journal is followed', async () => {
      const [first, second] = sentinels.sentinels
      first.signal('SIGSTOP')
      const [one, other] = await connect(sentinels)
      await expectToShare(one, other)
      await second.stop()
      expect([await one.sync(), one.journal.isUrgent]).toEqual([false, true])
      expect(one.output()).toContain('No majority of the Sentinels')
    })
  })
})
