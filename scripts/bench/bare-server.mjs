// The limit for any Node server: node:http writing a ready response, copied from another server.
import { executionAsyncResource } from 'node:async_hooks'
import { createServer, get } from 'node:http'
import { buffer } from 'node:stream/consumers'

// As in server/tick-shape.ts, so that V8 cannot slow the limit down and flatter Platen.
process.nextTick(() => (globalThis.tick = executionAsyncResource()))

const [url = '', encoding, port] = process.argv.slice(2)

get(url, { headers: { 'accept-encoding': encoding } }, async (copied) => {
  const body = await buffer(copied)
  const { date, connection, 'keep-alive': keepAlive, ...headers } = copied.headers
  createServer((_, response) => response.writeHead(200, headers).end(body)).listen(Number(port), '127.0.0.1')
})
