import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseRestTarget } from '../../server/wordpress/rest-target'
import { choices, pairs, spell } from '../support/queries'

const parse = url => parseRestTarget(url, ['wp/v2'])
const key = url => parse(url).key
const refusal = (url) => {
  try {
    return parse(url)
  }
  catch (error) {
    return error.status
  }
}

test('every encoding of a query has one key', () => {
  fc.assert(fc.property(pairs, choices, choices, (list, one, other) => {
    expect(key(`/wp/v2/x?${spell(list, one)}`)).toBe(key(`/wp/v2/x?${spell(list, other)}`))
  }), { seed: 1, numRuns: 1000 })
})

test('a key is its own key', () => {
  fc.assert(fc.property(pairs, choices, (list, picks) => {
    const once = key(`/wp/v2/x?${spell(list, picks)}`)
    expect(key(once)).toBe(once)
  }), { seed: 2, numRuns: 1000 })
})

test.each([
  ['/wp/v2/posts?b=1&a=2', '/wp/v2/posts/?a=2&b=1'],
  ['/wp/v2/posts?page=3&page=2', '/wp/v2/posts?page=2'],
  ['/wp/v2/posts?per.page=2', '/wp/v2/%70osts?per_page=2'],
  ['/wp/v2/posts?include[]=2&include[]=1', '/wp/v2/posts?include=2%2C1'],
  ['/wp/v2/posts?_embed&page=1', '/wp/v2/posts?_embed=true'],
])('%s shares a key with %s', (one, other) => expect(key(one)).toBe(key(other)))

test.each([
  ['/wp/v2/posts?include=1,2', '/wp/v2/posts?include=2,1'],
  ['/wp/v2/posts?slug[]=a&slug[]=b', '/wp/v2/posts?slug[]=b&slug[]=a'],
  ['/wp/v2/posts?page=2&page=3', '/wp/v2/posts?page=3&page=2'],
  ['/wp/v2/posts?search=a+b', '/wp/v2/posts?search=a%2Bb'],
  ['/wp/v2/posts?search=a%26page=2', '/wp/v2/posts?search=a&page=2'],
  ['/wp/v2/posts?search=%FF', '/wp/v2/posts?search=%FE'],
  ['/wp/v2/posts?search=%2541', '/wp/v2/posts?search=%41'],
  ['/wp/v2/places?include[]=1', '/wp/v2/places?include=1'],
])('%s does not share a key with %s', (one, other) => expect(key(one)).not.toBe(key(other)))

test.each([
  'rest_route',
  'rest.route',
  'rest+route',
  '%72est_route',
  '+rest_route',
  'rest_route[]',
  'rest[route',
  'rest_route%00x',
  '_method',
  '.method',
  '%5Fmethod',
  '[method',
  '_jsonp',
  '.jsonp',
  '_platen',
])('the parameter %s is refused', name => expect(refusal(`/wp/v2/posts?${name}=x`)).toBe(400))

test.each([
  ['/wp/v2/../../oembed/1.0/embed', 400],
  ['/wp/v2/%2e%2e/%2E%2E/oembed/1.0', 400],
  ['/wp/v2/%252e%252e/x', 400],
  ['/wp/v2%2F..%2Fx', 400],
  ['/wp/v2/..%5Cx', 400],
  ['/wp/v2//posts', 400],
  ['/wp/v2/posts%3F_method=POST', 400],
  ['/wp/v2/posts%0A', 400],
  ['/oembed/1.0/proxy', 403],
  ['/wp/v2x/posts', 403],
  ['/wp', 403],
  ['/', 403],
  [`/wp/v2/posts?search=${'x'.repeat(4096)}`, 414],
  [`/wp/v2/posts?${'a&'.repeat(501)}`, 400],
].map(([url, status]) => [url.slice(0, 40), status, url]))('%s is refused with %i', (_, status, url) => expect(refusal(url)).toBe(status))

test('an ampersand in a route cannot start a parameter', () => {
  expect(parse('/wp/v2/posts&_method=POST').route).toBe('/wp/v2/posts%26_method%3DPOST')
})
