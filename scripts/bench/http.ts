import { Agent, request } from 'node:http'
import type { IncomingHttpHeaders, OutgoingHttpHeaders } from 'node:http'

export interface Timed {
  status: number
  headers: IncomingHttpHeaders
  body: Buffer
  /** Until the last byte. */
  ms: number
}

export interface Sent {
  method?: string
  headers?: OutgoingHttpHeaders
  body?: string | Buffer
}

const agent = new Agent({ keepAlive: true, timeout: 30_000 })

/** Makes one request. fetch() would add more time of its own than a cached page takes. */
export function timed(url: string, { method, headers, body }: Sent = {}): Promise<Timed> {
  const start = performance.now()
  return new Promise((resolve, reject) => {
    request(url, { method, headers, agent }, (response) => {
      // `buffer()` goes through a Blob, and the readers share their cores with the server.
      const chunks: Buffer[] = []
      response.on('data', chunk => chunks.push(chunk)).on('error', reject)
        .on('end', () => resolve({ status: response.statusCode!, headers: response.headers, body: Buffer.concat(chunks), ms: performance.now() - start }))
    }).on('error', reject).end(body)
  })
}

/** The same, and throws for anything but a 200, as failures are quick. */
export async function timedOk(url: string, sent?: Sent): Promise<Timed> {
  const answer = await timed(url, sent)
  if (answer.status !== 200) throw new Error(`${url} answered ${answer.status}: ${answer.body.subarray(0, 300)}`)
  return answer
}

/** Reads each URL once, a few at a time. */
export async function crawl(urls: string[], each: (answer: Timed) => void = () => {}, atOnce = 3): Promise<void> {
  const queue = urls.values()
  await Promise.all(Array.from({ length: atOnce }, async () => {
    for (const url of queue) each(await timedOk(url))
  }))
}

export const isHit = ({ headers }: Timed): boolean => headers['cache-status'] === 'platen; hit'
