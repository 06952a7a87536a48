// The limit for any Node server: node:http writing a ready response, copied from another server.
import { createServer, get } from 'node:http'
import { buffer } from 'node:stream/consumers'

const [url = '', encoding, port] = process.argv.slice(2)

get(url, { headers: { 'accept-encoding': encoding } }, async (copied) => {
  const body = await buffer(copied)
  const { date, connection, 'keep-alive': keepAlive, ...headers } = copied.headers
  createServer((_, response) => response.writeHead(200, headers).end(body)).listen(Number(port), '127.0.0.1')
})
