// WordPress tells a network's sites apart by the Host header, which fetch() will not send. A site's public name
// may well lead to the front end, so the request goes to the configured address, under that name.
import { request as plainRequest } from 'node:http'
import type { IncomingMessage } from 'node:http'
import { request as secureRequest } from 'node:https'
import { isIP } from 'node:net'
import { pipeline, Readable } from 'node:stream'
import { checkServerIdentity } from 'node:tls'
import type { PeerCertificate } from 'node:tls'
import { createBrotliDecompress, createGunzip } from 'node:zlib'
import type { WordPressAddress } from '../settings/wordpress-address'

export type Send = (url: string, init?: RequestInit) => Promise<Response>

const DECODERS = new Map([['gzip', createGunzip], ['br', createBrotliDecompress]])

function toResponse(message: IncomingMessage, method: string): Response {
  const headers = new Headers()
  for (let at = 0; at < message.rawHeaders.length; at += 2) headers.append(message.rawHeaders[at]!, message.rawHeaders[at + 1]!)
  const status = message.statusCode!
  if (method === 'HEAD' || [204, 205, 304].includes(status)) return message.resume() && new Response(null, { status, headers })
  const decoder = DECODERS.get(headers.get('content-encoding') ?? '')?.()
  const body = decoder ? pipeline(message, decoder, () => {}) : message
  return new Response(Readable.toWeb(body) as ReadableStream, { status, headers })
}

async function sendAs(host: string, url: URL, { method = 'GET', headers: given, body: sent, signal }: RequestInit): Promise<Response> {
  // This gives a form its boundary.
  const prepared = new Request(url, { method, headers: given, body: sent })
  const body = sent ? Buffer.from(await prepared.arrayBuffer()) : undefined
  const { hostname } = new URL(`http://${host}`)
  const options = {
    method,
    signal: signal ?? undefined,
    headers: { 'accept-encoding': 'gzip', ...Object.fromEntries(prepared.headers), host, ...body && { 'content-length': body.length } },
    servername: isIP(hostname) ? '' : hostname,
    checkServerIdentity: (name: string, certificate: PeerCertificate) => checkServerIdentity(url.hostname, certificate) && checkServerIdentity(name, certificate),
  }
  const message = await new Promise<IncomingMessage>((resolve, reject) => {
    (url.protocol === 'https:' ? secureRequest : plainRequest)(url, options, resolve).on('error', reject).end(body)
  })
  return toResponse(message, method)
}

/** A `fetch` for one of WordPress's addresses. For another host, it follows no redirect. */
export function senderFor({ url: configured, host, headers }: WordPressAddress): Send {
  if (!headers) return (url, init) => fetch(url, init)
  const { origin } = new URL(configured)
  return (url, given = {}) => {
    const init = { ...given, headers: { ...Object.fromEntries(new Headers(given.headers)), ...headers } }
    return host && new URL(url).origin === origin ? sendAs(host, new URL(url), init) : fetch(url, init)
  }
}
