import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { brotliCompressSync } from 'node:zlib'
import { LOOPBACK } from '../../cli/support/ports'
import { timed } from './http'

interface Copy {
  status: number
  headers: Record<string, string>
  body: Buffer
}

/** The theme behind an ideal page cache: its pages and files come from memory, and text in the best brotli. */
export async function startCachedTheme(wordpressUrl: string): Promise<{ url: string, stop: () => Promise<unknown> }> {
  const copies = new Map<string, Promise<Copy>>()

  async function copy(path: string): Promise<Copy> {
    const { status, headers: { 'content-type': type = '' }, body } = await timed(wordpressUrl + path)
    const headers = { 'content-type': type, 'cache-control': type.startsWith('text/html') ? 'no-cache' : 'max-age=31536000' }
    if (!/text|javascript|json|svg/.test(type)) return { status, headers, body }
    const text = body.toString().replaceAll(new URL(wordpressUrl).host, new URL(url).host)
    return { status, headers: { ...headers, 'content-encoding': 'br' }, body: brotliCompressSync(text) }
  }

  const server = createServer(async ({ url: path = '/' }, response) => {
    if (!copies.has(path)) copies.set(path, copy(path))
    const { status, headers, body } = await copies.get(path)!
    response.writeHead(status, headers).end(body)
  })
  await new Promise<void>(resolve => server.listen(0, LOOPBACK, resolve))
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`
  return { url, stop: () => new Promise(resolve => server.close(resolve).closeAllConnections()) }
}
