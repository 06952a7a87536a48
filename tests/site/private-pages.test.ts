import { expect, test } from 'vitest'
import { HIT, STORED, useSite } from '../support/site'

const TOKEN = 'a-token-for-metrics'
const BYPASS = 'platen; fwd=bypass'

const site = useSite({ entry: 'layerEntry', settings: { NUXT_METRICS_TOKEN: TOKEN } })

const visit = (path, name) => site.get(path, { headers: name ? { cookie: `name=${name}` } : {} })
const greeting = (name, cache) => ({ status: 200, cache, text: expect.stringContaining(`hello ${name}`) })
const retitle = title => site.php(`wp_update_post( array( 'ID' => get_page_by_path( 'counting-curlews', OBJECT, 'post' )->ID, 'post_title' => $args ) );`, title)

async function metric(name) {
  const { text } = await site.get('/api/metrics', { headers: { authorization: `Bearer ${TOKEN}` } })
  return Number(text.split('\n').find(line => line.startsWith(`platen_${name} `)).split(' ')[1])
}

async function rendersOf(work) {
  const before = await metric('renders_total')
  await work()
  return await metric('renders_total') - before
}

test.each(['/account', '/sets-cookie', '/api/mine'])('once %s is known to be private, a visit renders it once', async (path) => {
  expect(await rendersOf(() => visit(path, 'ada'))).toBe(2)
  for (const name of ['bo', undefined]) {
    expect(await rendersOf(async () => expect((await visit(path, name)).cache).toBe(BYPASS))).toBe(1)
  }
  expect(await metric('cache_entries{cache="pages"}')).toBe(0)
})

test('visitors who wait for the render that finds a page private each get one render of their own', async () => {
  await retitle('Members only')
  const held = new Promise((resolve) => {
    site.upstream.fault = async (_, forward) => {
      site.upstream.fault = undefined
      await new Promise(resolve)
      return forward()
    }
  })
  const handled = async () => (await site.get('/api/handled')).json.count
  const names = ['ada', 'bo', 'cy']

  const renders = await rendersOf(async () => {
    const first = visit('/members', names[0])
    const release = await held
    // The site's middleware counts each request, these polls too.
    let unseen = await handled() + names.length - 1
    const others = names.slice(1).map(name => visit('/members', name))
    await expect.poll(async () => await handled() >= ++unseen).toBe(true)
    release()
    expect(await Promise.all([first, ...others])).toMatchObject(names.map(name => greeting(name, BYPASS)))
  })
  expect(renders).toBe(1 + names.length)
})

test('a page that stops being private is stored again, with nothing of the visitor who found that out', async () => {
  await retitle('Members only')
  for (const name of ['ada', 'bo']) expect(await visit('/members', name)).toMatchObject(greeting(name, BYPASS))

  await retitle('Open to all')
  expect(await visit('/members', 'ada')).toMatchObject(greeting('nobody', STORED))
  expect(await visit('/members', 'bo')).toMatchObject(greeting('nobody', HIT))

  await retitle('Members only')
  expect(await visit('/members', 'bo')).toMatchObject(greeting('bo', BYPASS))
})
