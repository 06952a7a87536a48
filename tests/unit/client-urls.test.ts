import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import WPAPI from 'wpapi'
import index from 'wpapi/lib/data/default-routes.json'
import { createClient, readIndex } from '../../shared/client'

const ROOT = 'https://example.com/wp-json'
const wp = createClient({ url: ROOT })

/** The order of parameters and their encoding make no difference. */
function meaning(request) {
  const url = new URL(request.toString())
  return [url.origin + url.pathname, [...url.searchParams].map(pair => pair.join('=')).sort()]
}

describe('the same chain gives the same URL as in wpapi', () => {
  const pairs = [
    [wp, new WPAPI({ endpoint: ROOT })],
    [createClient({ url: ROOT, routes: readIndex(index) }), new WPAPI({ endpoint: ROOT })],
    [createClient({ url: 'https://example.com/blog' }), new WPAPI({ endpoint: 'https://example.com/blog/?rest_route=/' })],
  ]
  const expectSame = chain => pairs.forEach(([ours, theirs]) => expect(meaning(chain(ours))).toEqual(meaning(chain(theirs))))

  test.each([
    wp => wp.posts().categories(3).perPage(5).page(2).embed(),
    wp => wp.posts().id(1).password('a b&c').edit(),
    wp => wp.posts().id(1).revisions(),
    wp => wp.posts().id(1).revisions(4),
    wp => wp.pages().id(1).autosaves(),
    wp => wp.pages().parent(0),
    wp => wp.users().me(),
    wp => wp.types().type('page'),
    wp => wp.taxonomies().taxonomy('post_tag'),
    wp => wp.comments().post(3).parent(2).status('hold'),
    wp => wp.categories().post(3),
    wp => wp.media().id(3).context('embed'),
    wp => wp.search().search('tide'),
    wp => wp.settings(),
    wp => wp.namespace('wp/v2').tags().slug(['a', 'b']),
    wp => wp.posts().after('2020-02-03').before('March 4, 2021').param({ a: { b: [1, 2], c: true } }).page(2).page(null),
    wp => wp.registerRoute('library/v1', '/author/(?P<id>\\d+)', { params: ['book_genre'] }).call(wp).id(7).book_genre('odes'),
    wp => wp.registerRoute('library/v1', '/author/(?P<author_id>\\d+)/books/(?P<book>[a-z]+)').call(wp).book('x').authorId(7).books(),
    wp => wp.registerRoute('library/v1', 'author/(?P<id>)', { mixins: { few() { return this.perPage(2) } } }).call(wp).id('any').few(),
  ].map(chain => [String(chain).replace(/^.*?=> /, '').replace(/\s+/g, ' '), chain]))('%s', (_, chain) => expectSame(chain))

  test('for any chain of setters', () => {
    const id = fc.integer({ min: 1, max: 9999 })
    const ids = fc.oneof(id, fc.uniqueArray(id, { maxLength: 4 }))
    const text = fc.string({ unit: fc.oneof(fc.constantFrom(...'&=+%?#[] /'), fc.string({ unit: 'grapheme', minLength: 1, maxLength: 1 })) })
    const call = (names, ...values) => fc.tuple(fc.constantFrom(...names), ...values.map(value => fc.oneof({ arbitrary: value, weight: 6 }, fc.constant(undefined))))
    const common = [
      call(['page', 'perPage', 'offset'], fc.option(fc.nat(100))),
      call(['include', 'exclude'], ids),
      call(['search', 'orderby', 'context', 'order'], text),
      call(['slug'], text.filter(Boolean)),
      call(['embed', 'edit']),
      fc.tuple(fc.constant('param'), fc.constantFrom('x', 'meta_key', 'page'), fc.oneof(text, ids, fc.boolean(), fc.constant(null), fc.record({ terms: ids, operator: text }))),
    ]
    const dated = [fc.tuple(fc.constantFrom('before', 'after'), fc.date({ noInvalidDate: true })), call(['author'], id), call(['status'], text)]
    const resources = {
      posts: [...dated, call(['categories', 'tags', 'excludeCategories', 'excludeTags'], ids), call(['sticky'], fc.boolean())],
      pages: [...dated, call(['parent'], ids)],
      media: [...dated, call(['parent'], ids)],
      comments: [...dated, call(['post', 'parent'], ids), call(['password'], text)],
      categories: [call(['post', 'parent'], id)],
      users: [],
    }
    const chains = Object.entries(resources).map(([name, own]) => fc.tuple(fc.constant(name), fc.option(id, { freq: 2 }), fc.array(fc.oneof(...common, ...own))))

    fc.assert(fc.property(fc.oneof(...chains), ([resource, item, calls]) => {
      expectSame(wp => [...calls, ...item ? [['id', item]] : []].reduce((request, [name, ...values]) => request[name](...values), wp[resource]()))
    }), { seed: 5, numRuns: 400 })
  })
})

test.each([
  ['https://Example.com/', 'https://example.com/?rest_route=/wp/v2/posts&page=2'],
  ['https://example.com/blog/wp-admin/', 'https://example.com/blog/?rest_route=/wp/v2/posts&page=2'],
  ['https://example.com/wp-json/', 'https://example.com/wp-json/wp/v2/posts?page=2'],
  ['https://example.com/index.php/wp-json', 'https://example.com/index.php/wp-json/wp/v2/posts?page=2'],
  ['https://example.com/index.php?rest_route=%2F&lang=el', 'https://example.com/index.php?rest_route=/wp/v2/posts&lang=el&page=2'],
  ['/api/wp', '/api/wp/wp/v2/posts?page=2'],
  ['/?rest_route=/', '/?rest_route=/wp/v2/posts&page=2'],
])('the address %s gives %s', (url, expected) => {
  expect(createClient({ url }).posts().page(2).toString()).toBe(expected)
})

test.each(['', 'example.com', '//example.com', '/\\example.com', '/\t/example.com', 'https://', 'https://a b', 'ftp://example.com', 'https://ada:hunter2@example.com'])(
  'the address %j is refused, and not repeated',
  (url) => {
    expect(() => createClient({ url })).toThrow(expect.objectContaining({ code: 'platen_bad_url', message: expect.not.stringContaining('hunter2') }))
  },
)

test('a chain is not changed by what is built on it, or by its arguments', () => {
  const ids = [9, 2]
  const base = wp.posts().include(ids)
  base.page(2).id(3)
  base.describe().params.page = 4
  ids.push(5)
  expect(decodeURI(base.toString())).toBe(`${ROOT}/wp/v2/posts?include[]=9&include[]=2`)
})

test('a request tells its route, parameters and named parts', () => {
  expect(wp.posts().id(1).embed().describe()).toEqual({ route: '/wp/v2/posts/1', params: { _embed: true }, named: { id: '1' } })
  expect(wp.posts().id(1).revisions().describe().named).toEqual({ parent: '1' })
  expect(wp.posts().id(1).revisions().id(4).describe().named).toEqual({ parent: '1', id: '4' })
  expect(wp.route('acme/v1/x/?a[]=1&a[]=2&_embed').page(2).describe()).toEqual({ route: '/acme/v1/x', params: { a: ['1', '2'], _embed: '', page: 2 }, named: {} })
})

test('a status is asked for by its path', () => {
  expect(wp.statuses().status('draft').toString()).toBe(`${ROOT}/wp/v2/statuses/draft`)
})

test.each(['2020-02-03T04:05:06', '1234', 'cursor-1'])('after(%j) is left for the site to read', (after) => {
  expect(wp.posts().after(after).describe().params).toEqual({ after })
})

test.each([
  ['/(?P<year>\\d{4})-(?P<month>\\d\\d)\\.json', r => r.year(2026).month('03'), '/2026-03.json'],
  ['/market=(?P<market>[a-z]+)/?', r => r.market('fish'), '/market=fish'],
  ['/books(?:/(?P<slug>[^/()]+))?', r => r.slug('a b?#ά'), '/books/a%20b%3F%23%CE%AC'],
  ['/books/(?P<slug>[\\w%-]+)', r => r.slug('%ce%ac'), '/books/%ce%ac'],
  ['/plugins/(?P<plugin>[^.\\/]+(?:\\/[^.\\/]+)?)', r => r.plugin('a/b'), '/plugins/a/b'],
  ['/a/(?P<parent>\\d+)/b/(?P<id>\\d+)', r => r.parent(0).id(2), '/a/0/b/2'],
  ['/words/(?P<word>\\p{L}++)', r => r.word('tide'), '/words/tide'],
])('the pattern %s can be filled in', (pattern, chain, path) => {
  expect(chain(wp.registerRoute('x/v1', pattern)()).toString()).toBe(`${ROOT}/x/v1${path}`)
})

test.each([
  ['a value that the pattern rejects', () => wp.posts().id('1x'), /matches \\d\+, and "1x" does not/],
  ['half of an alternative', () => wp.registerRoute('x/v1', '/a/(?P<id>\\d+|me)')().id('1x'), /does not/],
  ['a missing value', () => wp.registerRoute('x/v1', '/a/(?P<id>.*)')().id(undefined), /does not/],
  ['a dot segment in a value', () => wp.registerRoute('x/v1', '/a/(?P<id>.*)')().id('../b'), /dot segment/],
  ['a dot segment in a route', () => wp.route('/wp/v2/%2e%2E/x'), /dot segment/],
  ['a gap in the path', () => wp.posts().revisions().toString(), /gap after \/wp\/v2\/posts/],
  ['a part that is set twice', () => wp.tags().id(1).id(2), /no place/],
  ['an empty slug', () => wp.posts().slug(''), /every item/],
  ['an unnamed group', () => wp.registerRoute('x/v1', '/a/(b|c)'), /outside a named group/],
  ['an unclosed group', () => wp.registerRoute('x/v1', '/a/(?P<id>\\d+'), /malformed/],
  ['a group named like a method', () => wp.registerRoute('x/v1', '/a/(?P<then>\\d+)'), /another name/],
  ['an unknown namespace', () => wp.namespace('x/v1'), /discover/],
  ['an index without routes', () => readIndex({ code: 'rest_disabled' }), /not a REST index/],
  ['bytes without a name', () => wp.media().file(new Uint8Array(1)), /with a name/],
])('%s is refused', (_, attempt, message) => {
  expect(attempt).toThrow(message)
})

test('names in an index replace no method', () => {
  const route = { namespace: 'wp/v2', endpoints: [{ methods: ['GET'], args: JSON.parse('{"then":{},"get":{},"__proto__":{},"constructor":{}}') }] }
  const site = wp.withRoutes(readIndex({ routes: { '/wp/v2/then': route, '/wp/v2/route': route } }))
  expect(site.then).toBeUndefined()
  expect(site.route('/a').toString()).toBe(`${ROOT}/a`)
  const request = site.namespace('wp/v2').route().page(2)
  expect([request.get, request.then, request.toString()]).toEqual([wp.posts().get, wp.posts().then, `${ROOT}/wp/v2/route?page=2`])
})

test.each([
  ['https://example.com/blog/wp-json/wp/v2/users/1?_embed', '/api/wp/wp/v2/users/1?_embed='],
  ['https://example.com/blog/index.php?rest_route=%2Fwp%2Fv2%2Ftags&post=1', '/api/wp/wp/v2/tags?post=1'],
  ['/api/wp/wp/v2/tags?page=2', '/api/wp/wp/v2/tags?page=2'],
  ['https://example.com/blog/shop/wp-json/wp/v2/tags', 'https://example.com/blog/shop/wp-json/wp/v2/tags'],
  ['https://example.org/blog/wp-json/wp/v2/tags', 'https://example.org/blog/wp-json/wp/v2/tags'],
])('behind the proxy, the ad-hoc URL %s is asked as %s', (url, expected) => {
  expect(createClient({ url: '/api/wp', directUrl: 'https://example.com/blog' }).url(url).toString()).toBe(expected)
})
