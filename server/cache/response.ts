import { createHash } from 'node:crypto'
import type { IncomingHttpHeaders } from 'node:http'
import { promisify } from 'node:util'
import { brotliCompress, constants, gzip } from 'node:zlib'

/** A response that needs no more work: a hit only picks one and writes it. */
export interface Reply {
  status: number
  headers: Readonly<Record<string, string>>
  body?: Buffer
}

export interface CachedResponse {
  etag: string
  bytes: number
  identity: Required<Reply>
  gzip?: Reply
  br?: Reply
  notModified?: Reply
}

export const CACHE_HIT = 'platen; hit'

/** Below this, compression saves less than a packet. */
const MIN_COMPRESSED_BYTES = 512

/** Level 6 makes a page 0.5% smaller, in one and a half times as long. */
const LEVEL = 5

function compress(body: Buffer): Promise<[gzip: Buffer, br: Buffer]> {
  // A window that is larger than the body costs time, and saves nothing.
  const window = Math.min(22, Math.max(16, Math.ceil(Math.log2(body.length))))
  const brotli = { params: { [constants.BROTLI_PARAM_QUALITY]: LEVEL, [constants.BROTLI_PARAM_LGWIN]: window, [constants.BROTLI_PARAM_SIZE_HINT]: body.length } }
  return Promise.all([promisify(gzip)(body, { level: LEVEL }), promisify(brotliCompress)(body, brotli)])
}

/** A small buffer can be a view of a larger pooled one, which it would keep alive. */
function unpooled(buffer: Buffer): Buffer {
  if (buffer.byteLength === buffer.buffer.byteLength) return buffer
  const copy = Buffer.allocUnsafeSlow(buffer.byteLength)
  buffer.copy(copy)
  return copy
}

/** A body as it is, and then in gzip and brotli unless it is too small. */
export type Bodies = [identity: Buffer, gzip?: Buffer, br?: Buffer]

/** Lays out each way in which a response can be sent. */
export function layOutResponse(status: number, headers: Record<string, string>, bodies: Bodies): CachedResponse {
  const reply = (bytes: Buffer, encoding?: string): Required<Reply> => ({
    status,
    headers: { ...headers, ...encoding && { 'content-encoding': encoding }, 'content-length': String(bytes.length) },
    body: unpooled(bytes),
  })
  const [body, gzipped, brotlied] = bodies
  return {
    etag: headers.etag!,
    bytes: body.length + (gzipped?.length ?? 0) + (brotlied?.length ?? 0) + 4 * JSON.stringify(headers).length,
    identity: reply(body),
    gzip: gzipped && reply(gzipped, 'gzip'),
    br: brotlied && reply(brotlied, 'br'),
    notModified: status === 200 ? { status: 304, headers } : undefined,
  }
}

/** Makes a response ready for the cache. It is compressed off the event loop. */
export async function prepareResponse(status: number, given: Record<string, string>, body: Buffer, compresses = true): Promise<CachedResponse> {
  const headers = {
    // Browsers hear of no purge, so they must ask every time.
    'cache-control': 'no-cache',
    ...given,
    'vary': given.vary ? `${given.vary}, accept-encoding` : 'accept-encoding',
    // Weak, because one tag stands for all three encodings.
    'etag': `W/"${createHash('sha256').update(body).digest('base64url').slice(0, 22)}"`,
    'cache-status': CACHE_HIT,
  }
  const compressed: [] | [Buffer, Buffer] = compresses && body.length >= MIN_COMPRESSED_BYTES ? await compress(body) : []
  return layOutResponse(status, headers, [body, ...compressed])
}

function preferredEncoding(header: string): 'br' | 'gzip' | 'identity' {
  // What browsers and proxies send, without parsing.
  if (header === 'gzip, deflate, br, zstd' || header === 'gzip, deflate, br') return 'br'
  if (header === 'br' || header === 'gzip' || header === 'identity') return header

  const weights = new Map(header.toLowerCase().split(',').map((item) => {
    const [name = '', weight = 'q=1'] = item.split(';')
    return [name.trim(), Number(weight.trim().slice(2)) || 0]
  }))
  const [br = 0, gzipped = 0] = ['br', 'gzip'].map(name => weights.get(name) ?? weights.get('*') ?? 0)
  if (br > 0 && br >= gzipped) return 'br'
  return gzipped > 0 ? 'gzip' : 'identity'
}

/** Picks the reply for a request: a 304, or the best encoding that it accepts. */
export function chooseReply(response: CachedResponse, headers: IncomingHttpHeaders): Reply {
  const known = headers['if-none-match']
  if (known && response.notModified && (known === '*' || known.includes(response.etag.slice(2)))) return response.notModified

  const accepted = headers['accept-encoding']
  return (accepted && response[preferredEncoding(accepted)]) || response.identity
}
