import { createServer } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { LOOPBACK } from '../../cli/support/ports'
import { timed } from '../bench/http'

/** Passes each webhook on to one of the instances, in turn, and tells which tags it acknowledged. Returns a function that stops it. */
export async function startBalancer(port: number, urls: string[], onAcknowledged: (tags: string[]) => void): Promise<() => void> {
  let turn = 0
  const server = createServer(async (incoming, outgoing) => {
    try {
      const body = await buffer(incoming)
      const answer = await timed(urls[turn++ % urls.length]! + incoming.url, { method: incoming.method, headers: incoming.headers, body })
      if (answer.status === 200) onAcknowledged(JSON.parse(String(body)).tags)
      outgoing.writeHead(answer.status, answer.headers).end(answer.body)
    }
    catch {
      outgoing.writeHead(502).end()
    }
  })
  await new Promise<void>(resolve => server.listen(port, LOOPBACK, resolve))
  return () => server.close().closeAllConnections()
}
