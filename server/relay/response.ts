import { promisify } from 'node:util'
import { gzip } from 'node:zlib'
import { getRequestHeader, setResponseHeader, setResponseStatus } from 'h3'
import type { H3Event } from 'h3'

/** What describes WordPress's own transfer, host or caching. */
const DROPPED = /^(?:connection|keep-alive|transfer-encoding|upgrade|trailer|date|server|via|age|link|alt-svc|strict-transport-security|set-cookie|content-(?:length|encoding)|expires|pragma|etag|last-modified|xkey|[\w-]*cache[\w-]*|(?:surrogate|cf|x-(?:platen(?!-page$)|accel|powered|vercel|nf))-[\w-]+|edge-control)$/

const MIN_COMPRESSED_BYTES = 1024

/** Whether a response is a page or data, whose URLs have to move. */
export function isText(headers: Headers): boolean {
  return /^(?:text\/html|application\/json)\b/i.test(headers.get('content-type') ?? '') && !/^\s*attachment/i.test(headers.get('content-disposition') ?? '')
}

export function passHead(event: H3Event, { status, headers }: Response): void {
  setResponseStatus(event, status)
  for (const [name, value] of headers) if (!DROPPED.test(name)) setResponseHeader(event, name, value)
}

/** Changes a body's text, and leaves every other byte as it is. */
export function rewrite(body: Buffer, headers: Headers, change: (text: string) => string): Buffer {
  const encoding = /charset=["']?(?!utf-?8)\w/i.test(headers.get('content-type') ?? '') ? 'latin1' : 'utf8'
  return Buffer.from(change(body.toString(encoding)), encoding)
}

export async function compress(event: H3Event, body: Buffer): Promise<Buffer> {
  if (body.length < MIN_COMPRESSED_BYTES || !/\bgzip\b(?!;\s*q=0(?:\.0*)?(?:,|$))/.test(getRequestHeader(event, 'accept-encoding') ?? '')) return body
  setResponseHeader(event, 'content-encoding', 'gzip')
  return promisify(gzip)(body)
}
