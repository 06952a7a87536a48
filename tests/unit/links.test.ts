import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { localLink, localLinks } from '../../shared/links'
import { keepTracking, pagePath, TRACKING } from '../../shared/page-path'
import { toText } from '../../shared/text'

const addresses = { home: 'https://example.com/blog', url: 'https://cms.example.com', files: ['https://example.com/blog/media'] }

test.each([
  ['https://example.com/blog/a/?b=1#c', '/a/?b=1#c'],
  ['http://EXAMPLE.com/blog', '/'],
  ['https://example.com/blog?p=1', '/?p=1'],
  ['//example.com/blog/a/', '/a/'],
  ['/blog/a/', '/a/'],
  ['https://cms.example.com/a/', '/a/'],
  ['https://example.com/blog/index.php/a/', '/index.php/a/'],
  ['https://example.com/blog//other.example/', '/other.example/'],
  ['/wp-content/uploads/a.pdf', 'https://cms.example.com/wp-content/uploads/a.pdf'],
])('the link %s becomes %s', (link, local) => expect(localLink(link, addresses)).toBe(local))

test.each([
  'https://example.com/blogroll/',
  'https://example.com.other.example/blog/',
  'https://example.com:8443/blog/',
  'https://example.com/blog/media/a.jpg',
  'https://cms.example.com/wp-content/uploads/a.jpg',
  'https://cms.example.com/wp-login.php',
  'https://cms.example.com/?rest_route=/wp/v2/posts',
  'mailto:a@example.com',
  '#top',
  'sibling/',
  'http://',
])('the link %s stays', link => expect(localLink(link, addresses)).toBe(link))

test('where WordPress is in a folder of the site, a link into that folder keeps it', () => {
  const bedrock = { home: 'https://example.com', url: 'https://example.com/wp', files: ['https://example.com/app'] }
  expect(['/wp/readme.html', '/wp/wp-admin/', '/wp/wp-login.php', '/app/a.pdf', '/wp-tips.php'].map(path => localLink(`https://example.com${path}`, { ...bedrock, phpPages: true })))
    .toEqual(['/wp/readme.html', 'https://example.com/wp/wp-admin/', 'https://example.com/wp/wp-login.php', 'https://example.com/app/a.pdf', '/wp-tips.php'])
})

test('under a base, links get it, and a bare path to a file gets WordPress\'s host', () => {
  const html = `<a href="/blog/a/"></a><a href="https://maps.example/Oslo,/Bergen"></a><img src="/a.png" srcset="/a.png 1x, //cdn.example/b.png 2x" alt="/a"><h2 style="background:url('/a.png')">
    <script src="/front/_wp/a.js"></script><script src="/a.png">'<img src="/b.png">'</script><link href="/a.png"><use href="/a.png#a"><img data-lazy-src="/a.png">`
  expect(localLinks(html, { ...addresses, base: '/front' })).toBe(html.replace('/blog/a/', '/front/a/').replaceAll('/a.png', 'https://cms.example.com/a.png'))
})

test('in HTML, only the targets of links change', () => {
  const url = 'https://example.com/blog/a/'
  const kept = `<img src="${url}" srcset="${url} 2x"><code>&lt;a href="${url}"></code><!-- <a href="${url}"> --><script>'<a href="${url}">'</script>`
  expect(localLinks(`${kept}<A title='href="${url}" >' data-href="${url}" HREF='${url}?x=1&#038;copy=2'>${url}</A>`, addresses))
    .toBe(`${kept}<A title='href="${url}" >' data-href="${url}" HREF="/a/?x=1&amp;copy=2">${url}</A>`)
})

test.each([
  ['/c♯/', '/c%E2%99%AF/'],
  ['/c%e2%99%af/', '/c%E2%99%AF/'],
  ['/%61%2fb%25/%zz', '/a%2Fb%25/%25zz'],
  ['/a?utm_source=x&page=2&fbclid=y#top', '/a?page=2'],
  ['/?s=a+b&x', '/?s=a%20b&x='],
  ['/a/?', '/a/'],
])('the page %s is spelled %s', (url, path) => {
  expect(pagePath(url)).toBe(path)
  expect(pagePath(path)).toBe(path)
})

test('a redirect within the site keeps the tracking parameters', () => {
  expect(keepTracking('/b/?page=2#c', '/a?utm_source=x&other=1')).toBe('/b/?page=2&utm_source=x#c')
  expect(keepTracking('https://other.example/', '/a?utm_source=x')).toBe('https://other.example/')
})

test('plain text has no tags or entities, and is decoded once', () => {
  expect(toText('<p>It&#8217;s <em>1 < 2</em></p><p>&amp;amp; &lt;b&gt;&hellip;</p>')).toBe('It’s 1 < 2 &amp; <b>…')
})

test('the plugin has the same list of tracking parameters', () => {
  const php = readFileSync(new URL('../../wordpress-plugin/platen/core/class-tracking.php', import.meta.url), 'utf8')
  expect(/NAMES = '(.*)D';/.exec(php)[1]).toBe(String(TRACKING))
})
