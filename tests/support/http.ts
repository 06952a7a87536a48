import { createServer, request } from 'node:http'
import { buffer } from 'node:stream/consumers'

/** Sends exactly this path and these headers, which fetch() would tidy up. */
export function send(base, path, { method = 'GET', headers = {}, body } = {}) {
  return new Promise((resolve, reject) => {
    const { hostname, port } = new URL(base)
    request({ hostname, port, path, method, headers, agent: false }, async (response) => {
      const bytes = await buffer(response)
      const text = bytes.toString()
      resolve({
        status: response.statusCode,
        headers: response.headers,
        cache: response.headers['cache-status'],
        bytes,
        text,
        json: text && /json/.test(response.headers['content-type']) && /^[[{].*[\]}]$/s.test(text) ? JSON.parse(text) : undefined,
      })
    }).on('error', reject).end(body)
  })
}

export async function serve(handler) {
  const server = createServer(handler)
  await new Promise(resolve => server.listen(0, '127.0.0.1', resolve))
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    stop: () => new Promise(resolve => server.close(resolve).closeAllConnections()),
  }
}

/**
 * A proxy that records what passes, catch-ups apart, and injects faults.
 * `relay.fault` gets each request and a
 * function that forwards it, and returns the response to send, or 'reset' to drop the connection.
 */
export async function startRelay(target) {
  const relay = { requests: [], fault: undefined }
  const server = await serve(async (incoming, outgoing) => {
    const { url, method, headers } = incoming
    const seen = { url, method, headers, body: await buffer(incoming) }
    if (!url.includes('/platen/v1/journal')) relay.requests.push(seen)
    const forward = () => send(target(), url, seen)
    const answer = await (relay.fault ? relay.fault(seen, forward) : forward().catch(() => 'reset'))
    if (answer === 'reset') return incoming.socket.destroy()
    const { 'content-length': length, 'transfer-encoding': transfer, ...passed } = answer.headers ?? {}
    outgoing.writeHead(answer.status, passed).end(answer.bytes)
  })
  return Object.assign(relay, server)
}
