import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { root } from '../../scripts/support/paths'
import { generateTypes } from '../../cli/types/generate'
import { readIndex } from '../../shared/client'
import { compile } from '../support/compile'

const read = path => readFileSync(join(root, path), 'utf8')
const route = (namespace, schema, query = [], body = []) => ({ namespace, schema, endpoints: [{ methods: ['GET'], args: query }, { methods: ['POST'], args: body }] })

const title = { type: 'object', properties: { raw: { type: 'string', context: ['edit'] }, rendered: { type: 'string', context: ['view'] } } }
const place = {
  title: 'place',
  type: 'object',
  properties: { title, kind: { type: ['string', 'null'], enum: ['bay', 'cove'] }, meta: { type: 'object', properties: { depth: { type: 'number' } } } },
}
const harbour = {
  '/wp/v2/places': route('wp/v2', place, { per_page: {}, region: { type: 'array', items: { type: 'integer' } } }, { title: { ...title, required: true } }),
  '/wp/v2/places/(?P<id>[\\d]+)': route('wp/v2', place, { id: {} }),
  '/wp/v2/places/(?P<parent>[\\d]+)/revisions': route('wp/v2', undefined, { per_page: {} }),
  '/harbour/v1/tides/(?P<port>[a-z]+)': route('harbour/v1', { title: 'tide', type: 'object', properties: { height: { type: 'number' } } }),
}

const TEXTS = ['*/ breakOut() /*', '"; breakOut(); "', '\\', '\nbreakOut()', '\u2028breakOut()', '`${breakOut()}`', '@ts-expect-error', '__proto__', 'then', 'Record', 'links', '3d', 'ά', '']
const awkward = Object.fromEntries(TEXTS.flatMap((text, at) => {
  const fields = { [text]: { type: 'string', description: text, enum: [text] }, typed: { type: text }, broken: null, odd: { type: 7, items: [], properties: [], enum: {} } }
  const schema = { title: text, type: 'object', properties: fields }
  return [[`/${text}/things`, route(text, schema, fields, fields)], [`/x/v1/a${at}/(?P<id>${text})`, route('x/v1', schema)], [`/x/v1/${text}`, route('x/v1', schema)]]
}))

test('the client\'s types, generated types and the manual\'s examples all compile', () => {
  // Each example sees the imports and the client of those before it.
  const examples = [...read('docs/client.md').matchAll(/^```ts\n(.*?)^```/gms)].map(match => match[1])
  const imports = /^import .*\n/gm
  const manual = examples.join('').match(imports).join('') + examples.map((code, at) => at ? `{\n${code.replace(imports, '')}}\n` : code.replace(imports, '')).join('')

  expect(examples.length).toBeGreaterThan(5)
  expect(compile({
    'wordpress-types.ts': generateTypes({ routes: harbour }),
    'awkward-types.ts': generateTypes({ routes: awkward }),
    'manual.ts': manual,
    'checks.ts': read('tests/fixtures/client/types.ts'),
  })).toEqual([])
})

test('text from the site stays text in the generated file', () => {
  const file = ts.createSourceFile('types.ts', generateTypes({ routes: awkward }), ts.ScriptTarget.Latest)
  const identifiers = []
  const visit = node => void (ts.isIdentifier(node) ? identifiers.push(node.text) : ts.forEachChild(node, visit))
  visit(file)
  expect(identifiers).not.toContain('breakOut')
  expect(file.statements.filter(statement => !ts.isTypeAliasDeclaration(statement))).toHaveLength(1)

  const exports = {}
  new Function('exports', ts.transpile(file.text, { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2023 }))(exports)
  expect(exports.routes).toEqual(readIndex({ routes: awkward }))
})
