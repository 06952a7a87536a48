import fc from 'fast-check'
import { parseFragment, serialize } from 'parse5'
import { expect, test } from 'vitest'
import { pack, unpack } from '../../shared/served/packing'
import { findRespellings } from '../../shared/served/respellings'
import { checksum, fromElement, fromSource } from '../../shared/served/text'

const describeText = html => [checksum(html), html.length, ...findRespellings(html)]

test('packed data comes back with its left-out texts, and strings that look like their stand-ins stay as they are', async () => {
  const [data, served] = [{ body: 'Shown', again: ['Shown'], title: '~0', others: ['~', '~~1', 0, null] }, describeText('Shown')]
  const packed = pack(data, text => text === 'Shown' ? served : undefined)
  expect(packed.join()).not.toContain('Shown')
  expect(await unpack(packed, async text => fromElement(text, 'Shown'))).toEqual(data)
})

test.each([new Date(0), new Map(), 1n, Number.NaN])('data that holds %o is left to Nuxt', (value) => {
  expect(pack({ deep: [{ value }] }, () => undefined)).toBeUndefined()
})

test('well-nested HTML comes back from a parser\'s spelling of it', () => {
  const parts = fc.constantFrom(
    'text ',
    '&#8217;',
    '&amp;',
    '&#038;',
    '&nbsp;',
    '\xA0',
    ' & ',
    ' < ',
    '>',
    '\r\n',
    '&#x1F41A;',
    '&nothing;',
    '<br />',
    '<hr/>',
    '<!-- &#8217; -->',
    '<img src="?a=1&#038;b=2&c"  alt=\'"\' width=3 />',
    '<audio controls></audio>',
    '<pre>\nx</pre>',
    '<svg viewBox="0 0 1 1"><path d="M0" /></svg>',
    '<script>a<b && "<br />"</script>',
  )
  fc.assert(fc.property(fc.array(parts), (pieces) => {
    const html = pieces.join('')
    expect(fromElement(describeText(html), serialize(parseFragment(html)))).toBe(html)
  }), { seed: 1 })
})

test('a changed element, or another version of the page, gives no text', () => {
  const text = describeText('<p>One</p>')
  const page = html => `<div data-served="${text[0]}" class="a">${html}</div>`
  expect([fromElement(text, '<p>Two</p>'), fromSource(text, page('<p>Two</p>')), fromSource(text, page('<p>One</p>'))]).toEqual([undefined, undefined, '<p>One</p>'])
})
