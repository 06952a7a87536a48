// Platen uses three APIs that their makers do not document. Each test here fails when an upgrade takes one away.
import { readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { root } from '../../scripts/support/paths'
import { sendReply } from '../../server/cache/send-reply'
import { isInternal } from '../../server/http/internal-request'
import { serve } from '../support/http'

const nitroManifest = createRequire(join(root, 'node_modules/nuxt/package.json')).resolve('nitropack/package.json')
const nitroSource = path => readFileSync(join(dirname(nitroManifest), 'dist', path), 'utf8')

test.each([
  ['_header', 'server/cache/send-reply.ts'],
  ['__unenv__', 'server/http/internal-request.ts'],
  ['nitro-internal-pollyfills', 'server/runtime/node-entry.ts'],
])('only one file uses %s', (name, file) => {
  const sources = ['cli', 'composables', 'modules', 'plugins', 'server', 'shared', 'stores']
    .flatMap(folder => readdirSync(join(root, folder), { recursive: true }).map(path => join(folder, path)))
    .filter(path => path.endsWith('.ts'))
  expect(sources.filter(path => new RegExp(`\\b${name}\\b`).test(readFileSync(join(root, path), 'utf8')))).toEqual([join(file)])
})

test('Node keeps a response\'s head in _header, and sends the one that it finds there', async () => {
  // The heads are forgotten at the end of each second.
  vi.useFakeTimers({ toFake: ['setTimeout'] })
  onTestFinished(() => void vi.useRealTimers())
  const reply = { status: 200, headers: { 'content-length': '5', 'etag': '"1"' }, body: Buffer.from('hello') }
  const headsMade = []
  const server = await serve((_, response) => {
    const writeHead = vi.spyOn(response, 'writeHead')
    sendReply(response, reply)
    headsMade.push(writeHead.mock.calls.length)
  })
  onTestFinished(server.stop)

  for (let visit = 0; visit < 2; visit++) {
    const response = await fetch(server.url)
    expect([response.headers.get('etag'), await response.text()]).toEqual(['"1"', 'hello'])
  }
  expect(headsMade).toEqual([1, 0])
})

test('a request that Nitro makes within the process has __unenv__, and a visitor\'s does not', async () => {
  // Nitro's runtime loads only in a build, so this calls what its localFetch calls.
  expect(nitroSource('runtime/internal/app.mjs')).toMatch(/fetchNodeRequestHandler[^}]*\} from "node-mock-http".*localFetch = .*return fetchNodeRequestHandler\(/s)
  const { fetchNodeRequestHandler } = createRequire(nitroManifest)('node-mock-http')
  const handler = (request, response) => void response.end(String(isInternal(request)))
  const server = await serve(handler)
  onTestFinished(server.stop)

  expect(await (await fetchNodeRequestHandler(handler, '/')).text()).toBe('true')
  expect(await (await fetch(server.url)).text()).toBe('false')
})

test('Nitro provides #nitro-internal-pollyfills, and starts its own Node entry with it', () => {
  expect(nitroSource('rollup/index.mjs')).toContain('"#nitro-internal-pollyfills":')
  expect(nitroSource('presets/node/runtime/node-server.mjs')).toMatch(/^import "#nitro-internal-pollyfills"/)
})
