import { z } from 'zod'
import { loadOnly } from '../../shared/rest'
import { Outage } from '../base/outage'
import { ANY } from '../cache/tags'
import type { RawAnswer } from './exchange'

/** Tells the plugin that an answer may follow output that a plugin has let out. */
export const TAKES_TRAILER = { 'x-platen-trailer': '1' }

const headSchema = z.object({ status: z.number(), headers: z.record(z.string(), z.string()) })

/**
 * The answer as it would have been, had no plugin closed the output buffers. That sends the headers early, with a boundary.
 * After the plugin's output come the boundary, a line of JSON with the status and headers, and the body.
 */
export function fromTrailer(raw: RawAnswer): RawAnswer {
  const boundary = raw.headers.get('x-platen-trailer')
  if (!boundary) return raw
  if (raw.headers.has('x-platen-download')) {
    const headers = new Headers({ 'content-type': 'application/json', 'x-platen-tags': ANY })
    return { status: 200, headers, body: JSON.stringify({ is_download: true, ...loadOnly(404), document: undefined, templates: ['404', 'index'] }) }
  }
  const at = raw.body.lastIndexOf(boundary)
  const bodyAt = raw.body.indexOf('\n', at)
  try {
    if (at < 0) throw new Error('There is no boundary.')
    const head = headSchema.parse(JSON.parse(raw.body.slice(at + boundary.length, bodyAt)))
    const headers = new Headers(raw.headers)
    Object.entries(head.headers).forEach(([name, value]) => headers.set(name, value))

    const body = raw.body.slice(bodyAt + 1)
    if (!body.startsWith('{"document"')) return { status: head.status, headers, body }
    // Other plugins may print at shutdown.
    const answer = JSON.parse(body.slice(0, body.lastIndexOf('}') + 1))
    answer.document.body = (raw.body.slice(0, at) + answer.document.body).trimStart()
    return { status: head.status, headers, body: JSON.stringify(answer) }
  }
  catch {
    throw new Outage('sent a page of its own, or broke off', 'A plugin printed it after closing the output buffers. See the PHP error log.')
  }
}
