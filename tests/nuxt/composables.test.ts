import { mountSuspended } from '@nuxt/test-utils/runtime'
import { createError, getQuery, setResponseHeaders } from 'h3'
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { answer, HOME, loadSite } from './support/proxy'

/** Calls a composable in a component's setup, and returns its result. */
async function use(composable, route = '/') {
  let result
  const wrapper = await mountSuspended({
    async setup() {
      result = await composable()
      return () => null
    },
  }, { route })
  onTestFinished(() => wrapper.unmount())
  return result
}

describe('useWpText', () => {
  beforeAll(() => updateAppConfig({
    platen: { translations: { 'de': { 'Close': 'Schließen', 'Page {page} of {total}': 'Von {total} Seiten die {page}.' }, 'de-CH': { Close: 'Schliessen' } } },
  }))

  test.each([
    ['de-CH', 'its region\'s', 'Schliessen'],
    ['de-AT', 'its language\'s', 'Schließen'],
    ['fr-FR', 'the English', 'Close'],
  ])('a site in %s gets %s word', async (language, _, word) => {
    await loadSite({ language })
    expect((await use(useWpText))('Close')).toBe(word)
  })

  test('a region falls back to its language text by text, and values go where the translation puts them', async () => {
    await loadSite({ language: 'de-CH' })
    expect((await use(useWpText))('Page {page} of {total}', { page: 2, total: 5 })).toBe('Von 5 Seiten die 2.')
  })

  test('the words in the site\'s data come after its own translations, as text', async () => {
    await loadSite({ language: 'de-DE', words: { Close: 'Zu', Open: 'Auf &amp; davon' } })
    const t = await use(useWpText)
    expect([t('Close'), t('Open'), t('Other')]).toEqual(['Schließen', 'Auf & davon', 'Other'])
  })

  test('zero is a value, a value is not searched for placeholders, and a missing one stays visible', async () => {
    expect((await use(useWpText))('{count} for {name} by {who}', { count: 0, name: '{count} $&' })).toBe('0 for {count} $& by {who}')
  })
})

describe('useWpMenu', () => {
  const item = (title, url, children = []) => ({ id: url.length, title, url, target: '', children })

  test('gives plain titles and local links, follows a ref, and has no items where there is no menu', async () => {
    await loadSite({ menus: { 'platen-header': [item('Mud &amp; sand', `${HOME}/mud/`, [item('Tables', 'https://tides.test/')])] } })
    const location = ref('platen-header')
    const { data } = await use(() => useWpMenu(location))
    expect(data.value).toMatchObject([{ title: 'Mud & sand', link: '/mud/', children: [{ link: 'https://tides.test/' }] }])
    location.value = 'platen-footer'
    expect(data.value).toEqual([])
  })

  test('from a plugin that sends no safe label, a picture is its alt text', async () => {
    await loadSite({ menus: { 'platen-header': [item('<img src="/a.png" alt="Mud &amp; sand" onerror="x()">', `${HOME}/`)] } })
    const [{ title, titleHtml }] = (await use(useWpMenu)).data.value
    expect([title, titleHtml]).toEqual(['Mud & sand', undefined])
  })
})

describe('useWpPaging', () => {
  const LIST = { status: 200, redirect: null, templates: ['index'], title: 'Posts', heading: null, items: [] }

  test('gives the current URL\'s page, its totals and local links to its neighbours', async () => {
    await loadSite()
    const asked = []
    answer('resolve', (event) => {
      asked.push(getQuery(event).path)
      setResponseHeaders(event, { 'x-wp-total': '25', 'x-wp-totalpages': '3' })
      return { ...LIST, page: 3, previous: `${HOME}/page/2/`, next: null }
    })
    const { data } = await use(useWpPaging, '/page/3/?utm_source=letter')
    expect([data.value, asked]).toEqual([{ page: 3, total: 25, totalPages: 3, prev: '/page/2/' }, ['/page/3/']])
  })

  test('has an error and no data while WordPress is away, and recovers on a refresh', async () => {
    await loadSite()
    let isAway = true
    answer('resolve', () => isAway ? createError({ statusCode: 503 }) : { ...LIST, page: 4, previous: null, next: null })
    const { data, error, status, refresh } = await use(useWpPaging, '/page/4/')
    expect([data.value, status.value, error.value.statusCode]).toEqual([undefined, 'error', 503])
    isAway = false
    await refresh()
    expect([data.value.page, status.value]).toEqual([4, 'success'])
  })
})
