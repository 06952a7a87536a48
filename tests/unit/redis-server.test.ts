// The link to one real Redis: TLS, ACLs, and what it costs.
import { readFileSync } from 'node:fs'
import { connect } from 'node:net'
import { createServer } from 'node:tls'
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { examineRedis } from '../../cli/doctor/redis'
import { freePort } from '../../cli/support/ports'
import { redisLacks, startRedis } from '../../scripts/support/redis'
import { finishBackground } from '../../server/base/background'
import { allReach, eventually, LEAST_ACL, settingsOf, startLink, startLinks, STATE, useFolder, WORDPRESS } from '../support/redis'

const doctor = (url, env) => examineRedis(settingsOf(url, env), WORDPRESS)
const finding = (level, detail) => expect.objectContaining({ level, detail: expect.stringContaining(detail) })

describe.skipIf(redisLacks())('one Redis', () => {
  const folder = useFolder()
  let redis
  beforeAll(async () => void (redis = await startRedis(folder.dir)))
  beforeEach(() => redis.command('flushall'))
  afterAll(() => redis.stop())

  async function userWith(rules, password = 'a-password') {
    await redis.command('acl', 'setuser', 'platen', 'reset', 'on', `>${password}`, ...rules)
    return redis.url.replace('//', `//platen:${encodeURIComponent(password)}@`)
  }

  /** The calls of each command, those in scripts too. */
  async function commandsOf(work) {
    await redis.command('config', 'resetstat')
    await work()
    const stats = [...(await redis.command('info', 'commandstats')).matchAll(/^cmdstat_(?!config)(\w+):calls=(\d+)/gm)]
    return Object.fromEntries(stats.map(([, name, calls]) => [name, Number(calls)]))
  }
  const total = commands => Object.values(commands).reduce((sum, calls) => sum + calls, 0)

  function stopTheClock() {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval', 'performance'] })
    onTestFinished(() => vi.useRealTimers())
  }

  describe('with an ACL', () => {
    test('the least in the manual carries entries and purges, and Redis refuses nothing', async () => {
      const url = await userWith(LEAST_ACL, 'p@ss/w:rd,?#%ü')
      await redis.command('acl', 'log', 'reset')
      const [one, other] = await startLinks(2, url)
      await one.store('/a', ['post:1'])
      expect(await other.read('/a')).toBe('/a')
      // The log is trimmed from here on.
      for (let count = 0; count < 501; count++) await one.purge('post:1')
      expect([await other.keepUp(), other.heard.length, await other.read('/a')]).toEqual([true, 501, undefined])
      expect([one.output(), await redis.command('acl', 'log')]).toEqual(['', []])
      expect(await doctor(url)).toEqual([{ level: 'ok', subject: `Redis answers at 127.0.0.1:${redis.port}` }])
    })

    const OPTIONAL = ['+info', '+ping']
    test.each(LEAST_ACL.filter(rule => /^[+~&]/.test(rule) && !OPTIONAL.includes(rule)))('the lack of %s is named at start and by the doctor', async (rule) => {
      const url = await userWith(LEAST_ACL.filter(each => each !== rule))
      const link = startLink(url)
      await allReach('down', [link])
      const named = new RegExp(`lacks (?:the \\w+ )?${rule.replace(/[+*]/g, '\\$&')}[ .]`)
      expect(link.output()).toMatch(named)
      expect(await doctor(url)).toEqual([expect.objectContaining({ level: 'problem', detail: expect.stringMatching(named) })])
    })

    test('rules that are taken away later are named, and a purge goes out once they are back', async () => {
      const [one, other] = await startLinks(2, await userWith(LEAST_ACL))
      await redis.command('acl', 'setuser', 'platen', 'resetchannels')
      await eventually(one.output).toContain('&platen:*')
      expect(await one.purge('post:1')).toBe(false)
      await redis.command('acl', 'setuser', 'platen', '&platen:*')
      await eventually(() => other.heard).toEqual(['post:1'])
    })

    test.each([['+info', ''], ['+ping', ''], ['+select', '/2']])('without %s it works, and warns', async (rule, db) => {
      const url = await userWith(LEAST_ACL.filter(each => each !== rule)) + db
      const [one, other] = await startLinks(2, url)
      await one.purge('post:1')
      expect([await other.keepUp(), other.heard]).toEqual([true, ['post:1']])
      expect(one.output()).toContain(`lacks ${rule}`)
      expect(await doctor(url)).toContainEqual(finding('warning', `lacks ${rule}`))
    })

    test('where the server does not say which it is, a log that lost a purge is dropped, though another took its place', async () => {
      const url = await userWith(LEAST_ACL.filter(each => each !== '+info'))
      const [sleeper, other] = [0, 1].map(() => startLink(url, {}, { listens: false }))
      await Promise.all([sleeper.confirm(), other.confirm()])
      await sleeper.store('/a', ['post:1'])
      await redis.command('save')
      await sleeper.purge('post:1')
      await redis.command('debug', 'reload', 'nosave')
      await other.purge('post:2')
      await sleeper.confirm()
      expect([await sleeper.read('/a'), await other.read('/a')]).toEqual([undefined, undefined])
    })
  })

  describe('the doctor', () => {
    test('writes and publishes nothing', async () => {
      expect(Object.keys(await commandsOf(() => doctor(redis.url))).sort()).toEqual(['eval', 'info', 'ping'])
      expect(await redis.command('dbsize')).toBe(0)
    })

    test('names a wrong password, a replica, a list that is no cluster, and a server out of reach', async () => {
      const closed = await freePort()
      expect(await doctor((await userWith(LEAST_ACL)).replace('a-password', 'another'))).toEqual([finding('problem', 'WRONGPASS')])
      expect(await doctor(`${redis.url},127.0.0.1:${closed}`)).toEqual([finding('problem', 'not part of a cluster')])
      expect(await doctor(`redis://127.0.0.1:${closed}`)).toEqual([finding('warning', 'ECONNREFUSED')])
      await redis.command('replicaof', '127.0.0.1', String(closed))
      onTestFinished(() => redis.command('replicaof', 'no', 'one'))
      expect(await doctor(redis.url)).toEqual([finding('problem', 'It is a replica')])
    })
  })

  describe('with TLS', () => {
    test('the name in the URL is sent, and an IP address is not', async () => {
      const names = []
      const router = createServer({ cert: readFileSync(folder.tls.cert), key: readFileSync(folder.tls.key) }, (socket) => {
        names.push(socket.servername)
        const inner = connect(redis.port, '127.0.0.1')
        socket.on('error', () => inner.destroy()).pipe(inner).on('error', () => socket.destroy()).pipe(socket)
      })
      await new Promise(resolve => router.listen(0, '127.0.0.1', resolve))
      onTestFinished(() => void router.close())
      const { port } = router.address()
      await startLinks(1, `rediss://localhost:${port}`, { NUXT_REDIS_TLS_CA: folder.tls.cert })
      await startLinks(1, `rediss://127.0.0.1:${port}`, { NUXT_REDIS_TLS_VERIFY: 'false' })
      expect(names).toEqual(['localhost', 'localhost', false, false])
    })

    test('certificates come as files or as text, and each fault is named', async () => {
      const { url, stop } = await startRedis(folder.dir, undefined, { tls: folder.tls })
      onTestFinished(stop)
      const asText = Object.entries(folder.env).map(([name, file]) => [name, readFileSync(file, 'utf8').replaceAll('\n', '\\n')])
      await startLinks(1, url, Object.fromEntries(asText))
      expect(await doctor(url)).toEqual([finding('problem', 'NUXT_REDIS_TLS_CA')])
      expect(await doctor(url, { NUXT_REDIS_TLS_CA: folder.tls.cert })).toEqual([expect.objectContaining({ detail: expect.stringContaining('NUXT_REDIS_TLS_CERT') })])
      expect(await doctor(url.replace('localhost', '127.0.0.1'), folder.env)).toEqual([finding('problem', 'does not match')])
      expect(await doctor(url.replace('rediss', 'redis'))).toEqual([finding('warning', 'must start with rediss')])
    })
  })

  describe('that bills by the command', () => {
    test('an idle instance sends under 500,000 in 31 days, those in scripts included', async () => {
      stopTheClock()
      const [link] = await startLinks(1, redis.url)
      await finishBackground()
      link.journal.cursor = () => String(performance.now())
      const inAnHour = total(await commandsOf(async () => {
        for (let step = 0; step < 7200; step++) {
          vi.advanceTimersByTime(500)
          await finishBackground()
        }
      }))
      expect(inAnHour).toBeGreaterThan(0)
      expect(inAnHour * 24 * 31).toBeLessThan(500_000)
    })

    test('visitors to pages in memory cost one PING and one INFO between them', async () => {
      stopTheClock()
      const [link] = await startLinks(1, redis.url)
      await finishBackground()
      const visit = () => Promise.all(Array.from({ length: 50 }, link.keepUp))
      expect(await commandsOf(() => visit().then(visit))).toEqual({ ping: 1, info: 1 })
    })

    test('the cost of an entry or a purge does not grow with its tags, up to hundreds', async () => {
      const [link] = await startLinks(1, redis.url)
      const tags = count => Array.from({ length: count }, (_, at) => `post:${at}`)
      const cycle = count => commandsOf(async () => {
        const key = `/${count}`
        await link.store(key, tags(count))
        expect(await link.read(key)).toBe(key)
        await link.purge(...tags(count).slice(-400))
        expect(await link.read(key)).toBeUndefined()
      })
      await cycle(10_000)
      expect(await cycle(400)).toEqual(await cycle(1))
    })

    test('a purge of 20,000 tags reaches the last of them', async () => {
      const [link] = await startLinks(1, redis.url)
      await link.store('/a', ['post:19999'])
      expect(await link.read('/a')).toBe('/a')
      await link.purge(...Array.from({ length: 20_000 }, (_, at) => `post:${at}`))
      expect([await link.read('/a'), await redis.command('hget', STATE, 'last')]).toEqual([undefined, '1'])
    })
  })

  describe('after a quiet spell', () => {
    test('a visitor waits for the journal when Redis has fallen silent', async () => {
      const [link] = await startLinks(1, redis.url)
      await link.keepUp()
      redis.signal('SIGSTOP')
      onTestFinished(() => redis.signal('SIGCONT'))
      const { reads } = link.journal
      await eventually(link.isBehind).toBe(true)
      expect([await link.keepUp(), link.journal.reads]).toEqual([true, reads + 1])
    })

    test('a visitor finds that the server has become a replica', async () => {
      const [link] = await startLinks(1, redis.url)
      await redis.command('replicaof', '127.0.0.1', String(await freePort()))
      onTestFinished(() => redis.command('replicaof', 'no', 'one'))
      await link.keepUp()
      await allReach('down', [link])
      expect(link.journal.isUrgent).toBe(true)
    })
  })

  test('while Redis is away, a visitor waits for a late journal, but not again for one that has failed', async () => {
    stopTheClock()
    const link = startLink(`redis://127.0.0.1:${await freePort()}`)
    await allReach('down', [link])
    const answers = []
    link.journal.confirm = () => new Promise(resolve => answers.push(resolve))

    const early = link.keepUp()
    await eventually(() => answers.length).toBe(1)
    vi.advanceTimersByTime(1000)
    // The read that is under way began too long before this visitor came.
    const late = link.keepUp()
    answers[0](true)
    expect(await early).toBe(true)
    await eventually(() => answers.length).toBe(2)
    answers[1](false)
    expect([await late, link.isBehind()]).toEqual([false, false])

    link.journal.status.completeAt = Date.now()
    expect(link.isBehind()).toBe(false)
    link.journal.status.completeAt -= 1000
    expect(link.isBehind()).toBe(true)
  })

  test('a purge is sent again to a new log, and carried out only by those that had missed it', async () => {
    const [sender, listener] = await startLinks(2, redis.url)
    await sender.purge('post:1')
    await redis.command('flushall')
    const [late] = await startLinks(1, redis.url)
    await sender.sync()
    await Promise.all([listener.sync(), late.sync()])
    expect([listener.heard, late.heard]).toEqual([['post:1'], ['post:1']])
  })

  test('options of ioredis in the query still apply', async () => {
    const [one, other] = await startLinks(2, `${redis.url}?family=4&keyPrefix=own:`)
    await one.purge('post:1')
    await eventually(() => other.heard).toEqual(['post:1'])
    expect(await redis.command('keys', '*')).toEqual([`own:${STATE}`])
  })
})
