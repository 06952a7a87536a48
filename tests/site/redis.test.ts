import { mkdtemp, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, inject, onTestFinished, test } from 'vitest'
import { startFrontEnd } from '../../cli/support/front-end'
import { freePort } from '../../cli/support/ports'
import { start } from '../../cli/support/processes'
import { root } from '../../scripts/support/paths'
import { redisLacks, startRedis } from '../../scripts/support/redis'
import { startCdnFake } from '../support/cdn-fakes'
import { holdAnswers, resolves, retitlePost } from '../support/editing'
import { send } from '../support/http'
import { HIT, lacksWorkers, STORED, useSite } from '../support/site'

const POST = '/counting-curlews/'

describe.skipIf(redisLacks())('three instances that share a Redis', () => {
  const site = useSite()
  let dir, redis, instances

  const launch = (settings = {}) => site.launch({ NUXT_REDIS_URL: redis.url, ...settings })
  const state = async instance => (await instance.get('/api/health')).json.redis.state
  const reach = (wanted, some = instances) => expect.poll(() => Promise.all(some.map(state))).toEqual(some.map(() => wanted))
  const read = (path = POST, some = instances) => Promise.all(some.map(instance => instance.get(path)))
  const show = (title, some) => expect.poll(async () => (await read(POST, some)).map(({ status, text }) => [status, text.includes(title)])).toEqual((some ?? instances).map(() => [200, true]))
  const asked = () => site.upstream.requests.length

  const command = (...args) => redis.command(...args)
  const stored = path => expect.poll(() => command('keys', `*:page:*:${path}`)).toHaveLength(1)

  async function newcomer(settings) {
    const instance = await launch(settings)
    onTestFinished(instance.stop)
    return instance
  }

  async function kill(part) {
    part.signal('SIGKILL')
    await part.exited
  }

  beforeAll(async () => {
    dir = await mkdtemp(join(inject('scratch'), 'redis-'))
    redis = await startRedis(dir)
    instances = await Promise.all([launch(), launch(), launch()])
  })
  beforeEach(async () => {
    site.webhooks.fault = request => send(instances[0].url, request.url, request).catch(() => 'reset')
    await reach('ok')
    await site.purge(['all'], instances[0])
  })
  afterEach(() => rm(join(dir, 'dump.rdb'), { force: true }))
  afterAll(() => Promise.all([...instances, redis].map(part => part.stop())))

  test('what one has rendered, the others and a new one serve without asking WordPress', async () => {
    await retitlePost(site)
    const first = await instances[0].get(POST)
    expect(first.cache).toBe(STORED)
    await stored(POST)
    const before = asked()
    for (const { cache, text, headers } of await read(POST, [...instances, await newcomer()])) expect([cache, text, headers.etag]).toEqual([HIT, first.text, first.headers.etag])
    expect((await instances[1].get(POST, { headers: { 'accept-encoding': 'br' } })).headers['content-encoding']).toBe('br')
    expect((await instances[2].get('/api/wp/platen/v1/site')).cache).toBe(HIT)
    expect(asked()).toBe(before)
  })

  test('a webhook to one makes all fresh, and leaves the other pages', async () => {
    await Promise.all([read(), read('/about/')])
    const title = await retitlePost(site)
    for (const { text } of await read()) expect(text).toContain(title)
    expect((await read('/about/')).map(({ cache }) => cache)).toEqual([HIT, HIT, HIT])
  })

  test('a fill that began on one before a purge on another is not shared', async () => {
    const held = holdAnswers(site.upstream, resolves(POST))
    const slow = instances[1].get(POST)
    await held.reached
    // Frozen, it cannot hear of the purge before its fill lands.
    instances[1].signal('SIGSTOP')
    held.release()
    const title = await retitlePost(site)
    instances[1].signal('SIGCONT')
    await slow
    expect((await instances[2].get(POST)).text).toContain(title)
    await show(title)
  })

  test('a fill that hears of another instance\'s purge is made again for its own visitor', async () => {
    const held = holdAnswers(site.upstream, resolves(POST))
    const slow = instances[1].get(POST)
    await held.reached
    const heard = instances[1].output().length
    const title = await retitlePost(site)
    await expect.poll(() => instances[1].output().slice(heard)).toContain('"source":"peer"')
    held.release()
    expect((await slow).text).toContain(title)
  })

  test('an aged answer that has turned private leaves Redis', async () => {
    const [path, keys] = ['/api/wp/wp/v2/tags', () => command('keys', '*:rest:*/wp/v2/tags*')]
    const brief = await newcomer({ NUXT_CACHE_MAX_AGE: '0.1' })
    await reach('ok', [brief])
    await brief.get(path)
    await expect.poll(keys).toHaveLength(1)
    site.upstream.fault = ({ url }, forward) => url.includes('tags') ? { status: 401, headers: { 'content-type': 'application/json' }, bytes: '{"code":"rest_forbidden","message":"No."}' } : forward()
    await expect.poll(async () => (await brief.get(path)).status).toBe(401)
    await expect.poll(keys).toEqual([])
    expect((await instances[0].get(path)).status).toBe(401)
  })

  test('an instance with a CDN purges it of an undelivered edit that a peer without one found first', async () => {
    const cdn = await startCdnFake('fastly')
    const { token, id, url } = cdn.settings
    const behind = await launch({ NUXT_CDN_PROVIDER: 'fastly', NUXT_CDN_TOKEN: token, NUXT_CDN_ID: id, NUXT_CDN_URL: url, NUXT_JOURNAL_INTERVAL: '0.5' })
    onTestFinished(() => Promise.all([kill(behind), cdn.stop()]))
    const peer = await newcomer({ NUXT_JOURNAL_INTERVAL: '0.2' })
    await reach('ok', [behind, peer])
    behind.signal('SIGSTOP')
    site.webhooks.fault = () => 'reset'
    await show(await retitlePost(site), [peer])
    await expect.poll(peer.output).toContain('"source":"journal"')
    behind.signal('SIGCONT')
    const tag = `post:${await site.id('counting-curlews')}`
    await expect.poll(() => cdn.purges.flat()).toContain(tag)
    site.webhooks.fault = undefined
    await retitlePost(site)
  })

  test('keys name the format and the site, and another build shares answers but no page', async () => {
    await read()
    await stored(POST)
    for (const key of await command('keys', '*')) expect(key).toMatch(new RegExp(`^platen:v1:\\{${new URL(site.upstream.url).host}\\}:(?:state$|(?:rest|page):[\\da-f]{16}:)`))

    const other = await startFrontEnd(inject('layerEntry'), { ...site.settings, NUXT_REDIS_URL: redis.url })
    onTestFinished(other.stop)
    // A purge that it catches up on during the render would make it read its own page back from Redis.
    await reach('ok', [{ get: path => send(other.url, path) }])
    const page = await send(other.url, POST)
    expect(page.cache).toBe(STORED)
    const assets = [...page.text.matchAll(/"(\/_nuxt\/[^"]+)"/g)].map(([, path]) => path)
    expect(assets.length).toBeGreaterThan(0)
    for (const path of assets) expect((await send(other.url, path)).status).toBe(200)

    await site.purge(['all'], instances[0])
    expect((await send(other.url, POST)).cache).toBe(STORED)
  })

  test.each([['killed', 'SIGKILL'], ['frozen', 'SIGSTOP']])('with Redis %s, pages are served and edits reach every instance', async (_, signal) => {
    await read()
    redis.signal(signal)
    expect((await read('/about/')).map(({ status }) => status)).toEqual([200, 200, 200])
    await reach('down')
    await show(await retitlePost(site))
    await site.purge(['all'], instances[1])

    const title = await retitlePost(site)
    if (signal === 'SIGSTOP') redis.signal('SIGCONT')
    else redis = await startRedis(dir, redis.port)
    await reach('ok')
    await show(title, [...instances, await newcomer()])
  })

  test('an idle instance that has not noticed a silent Redis gives out nothing that was purged', async () => {
    // The others may still be reading the journal, after the last outage.
    const idle = await newcomer()
    const readBoth = () => Promise.all([POST, '/api/wp/wp/v2/posts?slug=counting-curlews'].map(path => idle.get(path)))
    await reach('ok', [idle])
    await readBoth()
    await stored(POST)
    expect((await readBoth()).map(({ cache }) => cache)).toEqual([HIT, HIT])
    redis.signal('SIGSTOP')
    onTestFinished(() => redis.signal('SIGCONT'))
    const title = await retitlePost(site)
    for (const { text } of await readBoth()) expect(text).toContain(title)
  })

  // That instance reads the journal while the webhook waits, which takes a second PHP worker.
  test.skipIf(lacksWorkers)('just after Redis is back, a webhook waits for an instance that has not reconnected', async () => {
    const late = await newcomer({ NUXT_REDIS_URL: `redis://127.0.0.1:${await freePort()}` })
    await kill(redis)
    await Promise.all([reach('down'), late.get(POST)])
    redis = await startRedis(dir, redis.port)
    await reach('ok', [instances[0]])
    const title = await retitlePost(site)
    expect((await late.get(POST)).text).toContain(title)
  })

  test('a purge by hand while Redis is away reaches the others when it is back, empty', async () => {
    await read()
    await kill(redis)
    await site.purge([`post:${await site.id('counting-curlews')}`], instances[1])
    await read('/about/')
    redis = await startRedis(dir, redis.port)
    await expect.poll(instances[2].output).toMatch(/redis_back[^]*"source":"peer","removed":[1-9][^\n]*"tags":\["post:\d+"\]/)
    expect((await instances[2].get('/about/')).cache).toBe(HIT)
  })

  test.each(['restarts', 'reloads'])('a Redis that %s with old data gives out none of it', async (how) => {
    await read()
    await stored(POST)
    await command('save')
    // No journal knows of this edit.
    const id = await site.id('counting-curlews')
    await site.php('$GLOBALS["wpdb"]->update( $GLOBALS["wpdb"]->posts, array( "post_title" => $args[1] ), array( "ID" => $args[0] ) );', [id, `Redis ${how}`])
    await site.purge([`post:${id}`], instances[0])

    if (how === 'reloads') {
      await command('debug', 'reload', 'nosave')
    }
    else {
      await Promise.all([redis, ...instances].map(kill))
      redis = await startRedis(dir, redis.port)
      instances = await Promise.all([launch(), launch(), launch()])
    }
    await stored(POST)
    // A request waits only two seconds for a new instance to check Redis against the journal.
    const all = [...instances, await newcomer()]
    await reach('ok', all)
    for (const { text } of await read(POST, all)) expect(text).toContain(`Redis ${how}`)
  })

  test('an edit while every instance is down is purged from Redis before a new one reads it', async () => {
    await Promise.all([read(), read('/about/')])
    await Promise.all([stored(POST), stored('/about/')])
    await Promise.all(instances.map(kill))
    const title = await retitlePost(site)
    instances = await Promise.all([launch(), launch(), launch()])
    for (const { text } of await read()) expect(text).toContain(title)
    expect((await instances[0].get('/about/')).cache).toBe(HIT)
    // Delivers the entry, which is still waiting.
    await retitlePost(site)
  })

  test('a new instance serves from Redis while WordPress is down, even what has aged', async () => {
    const brief = await newcomer({ NUXT_CACHE_MAX_AGE: '0.1' })
    await reach('ok', [brief])
    await brief.get(POST)
    await stored(POST)
    site.upstream.fault = () => 'reset'
    const late = await newcomer()
    expect(await late.get(POST)).toMatchObject({ status: 200, cache: expect.stringMatching(/^platen; hit; ttl=-/) })
    expect(await state(late)).toBe('unverified')
  })

  test('a full Redis still carries purges, and a damaged entry is a miss', async () => {
    await read()
    await stored(POST)
    await command('config', 'set', 'maxmemory', '1')
    onTestFinished(() => command('config', 'set', 'maxmemory', '0'))
    const title = await retitlePost(site)
    for (const { text } of await read()) expect(text).toContain(title)
    expect(await Promise.all(instances.map(state))).toEqual(['ok', 'ok', 'ok'])

    await command('config', 'set', 'maxmemory', '0')
    await instances[0].get('/about/')
    await expect.poll(() => command('keys', '*:page:*:/about/')).toHaveLength(1)
    await command('hset', (await command('keys', '*:page:*:/about/'))[0], 'data', '{"status":200}\nbroken')
    expect(await instances[1].get('/about/')).toMatchObject({ status: 200, cache: STORED })
  })

  test('a wrong password does not stop start-up, and is named without being shown', async () => {
    await command('acl', 'setuser', 'platen', 'on', '>the-right-one', '+@all', '~*', '&*')
    const refused = await newcomer({ NUXT_REDIS_URL: redis.url.replace('//', '//platen:the-wrong-one@') })
    expect((await refused.get(POST)).status).toBe(200)
    await expect.poll(refused.output).toMatch(/redis_down.*WRONGPASS/)
    expect(refused.output()).not.toContain('the-wrong-one')
  })

  test('an ACL with no channels is named at start and by the doctor, and pages are served', async () => {
    await command('acl', 'setuser', 'deaf', 'on', '>a-password', '+@all', '~*', 'resetchannels')
    const settings = { NUXT_REDIS_URL: redis.url.replace('//', '//deaf:a-password@') }
    const deaf = await newcomer(settings)
    await expect.poll(deaf.output).toMatch(/redis_down.*lacks the channels &platen:\*/)
    expect((await deaf.get(POST)).status).toBe(200)

    const env = { PATH: process.env.PATH, ...site.settings, ...settings }
    const doctor = start(process.execPath, [join(root, 'scripts/run.mjs'), 'doctor', '--front-end', deaf.url], { env })
    expect(await doctor.exited).toBe(1)
    expect(doctor.output()).toMatch(/✗ Redis accepts these settings\n.*&platen:\*[^]*✗ It uses Redis/)
  })

  test('without Redis, instances converge through the journal', async () => {
    const alone = await newcomer({ NUXT_REDIS_URL: '', NUXT_JOURNAL_INTERVAL: '0.5' })
    await alone.get(POST)
    await show(await retitlePost(site), [alone])
  })
})
