import { mountSuspended } from '@nuxt/test-utils/runtime'
import { describe, expect, test } from 'vitest'
import { PostPaging, SiteBreadcrumbs, SiteLink, SiteMenu } from '#components'
import { HOME, loadSite } from './support/proxy'

const links = (wrapper, selector = 'a') => wrapper.findAll(selector).map(link => [link.text(), link.attributes('href')])

describe('SiteLink', () => {
  /** Whether the app took a click for itself. The click is then stopped, so that the window stays. */
  async function isFollowed(props, click = {}) {
    const { element } = await mountSuspended(SiteLink, { props })
    let followed
    element.addEventListener('click', (event) => {
      followed = event.defaultPrevented
      event.preventDefault()
    })
    element.dispatchEvent(new MouseEvent('click', { cancelable: true, ...click }))
    return followed
  }

  test('a click on a link to the site navigates in the app', async () => {
    expect(await isFollowed({ to: '/?p=7' })).toBe(true)
    await expect.poll(() => useRouter().currentRoute.value.fullPath).toBe('/?p=7')
  })

  test.each([
    ['a link to another site', { to: 'https://elsewhere.test/' }, {}],
    ['a link to an upload', { to: '/wp-content/uploads/tides.pdf' }, {}],
    ['a link that opens a new tab', { to: '/about/', target: '_blank' }, {}],
    ['a click with Ctrl held', { to: '/about/' }, { ctrlKey: true }],
  ])('%s is left to the browser', async (_, props, click) => {
    expect(await isFollowed(props, click)).toBe(false)
  })

  test('a developer ID gives its page\'s title and address, and `to` serves while no page has it', async () => {
    await loadSite({ pages: { contact: { id: 4, title: 'Write &amp; ring', link: `${HOME}/write/` } } })
    const named = await mountSuspended(SiteLink, { props: { page: 'contact', to: '/other/' } })
    const unknown = await mountSuspended(SiteLink, { props: { page: 'team', to: '/other/' }, slots: { default: () => 'Team' } })
    expect([...links(named), ...links(unknown)]).toEqual([['Write & ring', '/write/'], ['Team', '/other/']])
  })
})

describe('SiteMenu', () => {
  const item = (title, link, children = []) => ({ id: link, title, link, children })
  const items = [
    item('Home', '/'),
    item('Birds', '/?cat=2', [item('Waders', '/?cat=3', [item('Curlews', '/?p=9')])]),
    item('Contact', '/#contact'),
  ]
  const mount = (route, props = {}) => mountSuspended(SiteMenu, { route, props: { items, ...props } })
  const current = menu => menu.findAll('[aria-current=page]').map(link => link.text())

  test.each([
    ['tells pages apart by their query', '/?cat=3', 'Waders'],
    ['ignores tracking parameters', '/?cat=3&utm_source=letter', 'Waders'],
    ['passes over a link to an anchor', '/', 'Home'],
  ])('marking the current page, it %s', async (_, route, title) => {
    expect(current(await mount(route))).toEqual([title])
  })

  test('every item above the current one says that it holds it', async () => {
    expect(links(await mount('/?p=9'), '.holds-current > a')).toEqual([['Birds', '/?cat=2'], ['Waders', '/?cat=3']])
  })

  test('only a menu that folds has toggles, on its top level', async () => {
    const toggles = menu => menu.findAll('summary').map(toggle => toggle.attributes('aria-label'))
    expect([toggles(await mount('/')), toggles(await mount('/', { folds: true }))]).toEqual([[], ['More in Birds']])
  })
})

describe('SiteBreadcrumbs', () => {
  test('links to each ancestor from the top, and names one that has no title', async () => {
    const ancestors = [{ id: 1, title: 'About', link: '/about/' }, { id: 2, title: '', link: '/about/2/' }]
    expect(links(await mountSuspended(SiteBreadcrumbs, { props: { ancestors } }), 'nav li a')).toEqual([['About', '/about/'], ['Untitled', '/about/2/']])
  })

  test('leaves no empty landmark on a page at the top', async () => {
    expect((await mountSuspended(SiteBreadcrumbs, { props: { ancestors: [] } })).find('nav').exists()).toBe(false)
  })
})

describe('PostPaging', () => {
  const mount = paging => mountSuspended(PostPaging, { props: { paging: { page: 1, total: 0, totalPages: 0, ...paging } } })

  test('a page in the middle of a list says where it is, and links both ways', async () => {
    const paging = await mount({ page: 2, totalPages: 3, prev: '/', next: '/page/3/' })
    expect(paging.text()).toContain('Page 2 of 3')
    expect([...links(paging, '[rel=prev]'), ...links(paging, '[rel=next]')]).toEqual([['Previous page', '/'], ['Next page', '/page/3/']])
  })

  test('a list whose length is unknown has its link, and no count', async () => {
    expect((await mount({ next: '/page/2/' })).text()).toBe('Next page')
  })

  test('a post in several pages links to each, and marks the one that is shown', async () => {
    const paging = await mount({ page: 2, prev: '/essay/', pages: ['/essay/', '/essay/2/'] })
    expect(links(paging)).toEqual([['Previous page', '/essay/'], ['1', '/essay/'], ['2', '/essay/2/']])
    expect(paging.get('[aria-current=page]').text()).toBe('2')
  })

  test('a single page has no paging', async () => {
    expect((await mount({ totalPages: 1 })).find('nav').exists()).toBe(false)
  })
})
