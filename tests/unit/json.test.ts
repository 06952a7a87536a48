import fc from 'fast-check'
import { expect, test } from 'vitest'
import { findJson } from '../../shared/find-json'

const STRAY = [
  '',
  '<br />\n<b>Notice</b>:  Undefined index: [foo] in <b>/srv/x.php</b> on line <b>3</b><br />\n',
  'Deprecated: {closure}(): Return type of a::b() should be []\n',
  'array(1) {\n  ["key"]=>\n  int(1)\n}\n',
  '<!-- page generated in 0.2 seconds -->',
]

test('an answer is recovered from whatever PHP prints around it', () => {
  const item = fc.record({ id: fc.nat(), title: fc.string({ unit: fc.constantFrom('"', '\\', '}', ']', '{', '[', '<html>', 'a') }) })
  const stray = fc.constantFrom(...STRAY)
  fc.assert(fc.property(fc.oneof(item, fc.array(item, { minLength: 1 })), stray, stray, fc.boolean(), (value, before, after, labelled) => {
    const json = JSON.stringify(value)
    expect(findJson(before + json + after, labelled)).toEqual({ json, stray: before + after })
  }), { seed: 3, numRuns: 500 })
})

test.each(STRAY)('an empty list is recovered after %j', (before) => {
  expect(findJson(`${before}[]`, false)?.json).toBe('[]')
})

test.each([
  'Notice: x [] y\n',
  'Notice: Cannot decode {"a":"a text that is longer than the answer"} in x.php\n',
  'Warning: preg_match(): Missing ] in /[[a/ in x.php\n',
])('any object or list is recovered after %j', (before) => {
  for (const json of ['{"id":1}', '{}', '[]', '[1,2]', '[null]']) {
    for (const labelled of [true, false]) expect(findJson(before + json, labelled)).toEqual({ json, stray: before })
  }
})

test.each(['', 'Debug: '])('a line of JSON that a plugin prints at shutdown is not the answer, after %j', (before) => {
  expect(findJson(`${before}{"id":1,"slug":"tides"}\n{"queries":5}`, true).json).toBe('{"id":1,"slug":"tides"}')
})

test.each([
  ['a maintenance page with JSON-LD', '<!DOCTYPE html><script type="application/ld+json">{"@type":"WebSite"}</script>', false],
  ['a firewall\'s notice', 'Blocked by rule [] of the firewall', false],
  ['an answer that was cut short', '[{"id":1},{"id":2', true],
  ['an answer with a notice in its middle', '[{"id":1},Notice: x{"id":2}]', true],
  ['an empty body', '', true],
])('%s is no answer', (_, body, labelled) => expect(findJson(body, labelled)).toBeUndefined())
