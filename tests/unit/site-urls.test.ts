import { expect, test } from 'vitest'
import { cookiesForVisitor, hasSession, isMember } from '../../server/relay/session'
import { moveUrls } from '../../server/wordpress/site-urls'

const site = { home: 'https://cms.example:8080/blog', url: 'https://cms.example:8080/blog/wp', files: ['https://cms.example:8080/blog/app'] }
const move = (text, calls = true) => moveUrls(text, site, { front: 'https://www.example', pages: true, calls, files: '/_wp' })

const SPELLINGS = [url => `"${url}"`, url => JSON.stringify(url).replaceAll('/', '\\/'), url => encodeURIComponent(`"${url}"`), url => encodeURIComponent(`"${url}"`.replaceAll('/', '\\/'))]

test.each([
  ['/blog', 'https://www.example'],
  ['/blog/shop/?a=1', 'https://www.example/shop/?a=1'],
  ['/blog//evil.example', 'https://www.example/evil.example'],
  ['/blog/wp-json/wc/v1', 'https://www.example/wp-json/wc/v1'],
  ['/blog/wp/wp-admin/admin-ajax.php', 'https://www.example/wp-admin/admin-ajax.php'],
  ['/blog/wp/wp-login.php?action=logout', 'https://www.example/wp-login.php?action=logout'],
  ['/blog/app/plugins/a/font.woff2', '/_wp/blog/app/plugins/a/font.woff2'],
  ['/blog/app/uploads/a.jpg'],
  ['/blog/wp/wp-admin/'],
  ['/blog/wp/xmlrpc.php'],
  ['/blogger/'],
  ['1/blog/'],
  ['@evil.example/blog/'],
])('%s moves to %s, however it is escaped', (path, to = `https://cms.example:8080${path}`) => {
  for (const spell of SPELLINGS) expect(move(spell(`https://cms.example:8080${path}`))).toBe(spell(to))
})

test('a URL that is a parameter stays, and so do calls without the relay', () => {
  for (const text of [`?to=${encodeURIComponent(site.home)}`, `${site.home}/wp-json/`, `${site.url}/index.php?rest_route=/`]) expect(move(text, false)).toBe(text)
})

test('a session is a cookie that WordPress has set, for as long as that lasts', () => {
  const [cart, visit, list] = cookiesForVisitor(['cart=1; path=/blog/; domain=cms.example', 'pmpro_visit=1'], '_ga=1', '/', true)
  expect([cart, visit, list.split(';')[0]]).toEqual(['cart=1; Path=/; Secure', 'pmpro_visit=1; Path=/; Secure', 'platen-session=cart'])
  expect(['cart=1; platen-session=cart', 'platen-session=cart', 'cart=1', undefined].map(hasSession)).toEqual([true, false, false, false])
  expect(cookiesForVisitor(['cart=deleted; Max-Age=0'], 'cart=1; platen-session=cart', '/', false)[1]).toContain('platen-session=; Max-Age=0')
  expect(['a=1; wordpress_logged_in_1f=x', 'a=wordpress_logged_in_1f=x', 'wordpress_logged_in_1f='].map(isMember)).toEqual([true, false, false])
})
