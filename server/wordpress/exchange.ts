import { createFetch, ofetch } from 'ofetch'
import { Outage } from '../base/outage'
import { rootCause } from '../base/root-cause'
import type { WordPressAddress } from '../settings/wordpress-address'
import { senderFor } from './other-host'

export interface Redirect {
  from: URL
  status: number
  headers: Headers
  /** The `Location` header, and the address that it names if it is one. */
  location: string | null
  to: URL | undefined
  /** How many were followed before this one. */
  followed: number
}

export interface ExchangeOptions {
  address?: WordPressAddress
  /** For the whole exchange: redirects, headers and body. */
  timeoutMs: number
  maxAnswerBytes: number
  /** With one, the request is a POST. */
  body?: string | FormData
  headersFor?: (url: URL) => Record<string, string>
  /** Where to go on to, or undefined to take the redirect as the answer. It bounds their number, and may throw an `Outage`. */
  follow: (redirect: Redirect) => URL | undefined
}

export interface RawAnswer {
  status: number
  headers: Headers
  body: string
}

export class AnswerTooLarge extends Outage {
  /** The answer's headers came ahead of its body. */
  constructor(readonly maxBytes: number, readonly answerHeaders?: Headers) {
    super('sent too large an answer', `It passed ${maxBytes} bytes. Ask for less, or raise NUXT_WORDPRESS_MAX_ANSWER_MB.`, 502, 'platen_answer_too_large')
  }
}

/** A site is the same with and without www. */
export const siteOf = (url: URL): string => url.hostname.replace(/^www\./, '')

export function locationOf(headers: Headers, from: URL): URL | undefined {
  const location = headers.get('location')
  return location && URL.canParse(location, from.href) ? new URL(location, from) : undefined
}

export async function readBody(body: AsyncIterable<Uint8Array> | null, maxBytes: number, headers?: Headers): Promise<Buffer> {
  const chunks: Uint8Array[] = []
  let bytes = 0
  for await (const chunk of body ?? []) {
    if ((bytes += chunk.length) > maxBytes) throw new AnswerTooLarge(maxBytes, headers)
    chunks.push(chunk)
  }
  return Buffer.concat(chunks)
}

/** Makes one request to WordPress, and returns the answer with the address that gave it. Every failure is an `Outage`. */
export async function exchange(first: URL, options: ExchangeOptions): Promise<RawAnswer & { url: URL }> {
  const answer = await exchangeBytes(first, options)
  // This also drops a byte-order mark, which a PHP file saved with one puts ahead of every answer.
  return { ...answer, body: new TextDecoder().decode(answer.body) }
}

/** The same for a body that is no text. */
export async function exchangeBytes(first: URL, options: ExchangeOptions): Promise<Omit<RawAnswer, 'body'> & { url: URL, body: Buffer }> {
  const { address, timeoutMs, maxAnswerBytes, body: sent, headersFor, follow } = options
  const signal = AbortSignal.timeout(timeoutMs)
  const { raw } = address?.headers ? createFetch({ fetch: senderFor(address) as typeof fetch }) : ofetch
  let url = first

  try {
    for (let followed = 0; ; followed++) {
      const { status, headers, body } = await raw(url.href, {
        signal,
        method: sent ? 'POST' : 'GET',
        body: sent,
        redirect: 'manual',
        responseType: 'stream',
        ignoreResponseError: true,
        // Only network errors get this far: most often, a kept-alive socket that has just closed.
        retry: sent ? 0 : 1,
        headers: { ...headersFor?.(url), 'cache-control': 'no-cache', 'user-agent': 'Platen' },
      })
      try {
        const isRedirect = status >= 300 && status < 400
        const next = isRedirect && follow({ from: url, status, headers, location: headers.get('location'), to: locationOf(headers, url), followed })
        // The plugin marks a file that has got past its buffers.
        if (!next) return { url, status, headers, body: await readBody(headers.has('x-platen-download') ? null : body, maxAnswerBytes, headers) }
        url = next
      }
      finally {
        // A body that nobody reads would hold its socket.
        await body?.cancel().catch(() => {})
      }
    }
  }
  catch (error) {
    if (error instanceof Outage) throw error
    if (signal.aborted) throw new Outage('did not answer in time', `${url.origin} took over ${timeoutMs / 1000} s. See NUXT_WORDPRESS_TIMEOUT.`, 504)
    throw new Outage('cannot be reached', `${url.origin}: ${rootCause(error)}. Check NUXT_WORDPRESS_URL.`)
  }
}
