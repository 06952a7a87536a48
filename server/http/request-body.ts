import { getRequestHeader, getRequestWebStream } from 'h3'
import type { H3Event } from 'h3'
import { Refusal } from '../base/refusal'

export const MAX_BODY_BYTES = 256 * 1024

/** Reads a request's raw body, and keeps no more of it than the limit. */
export async function readBoundedBody(event: H3Event, maxBytes = MAX_BODY_BYTES): Promise<Buffer> {
  const tooLarge = (): Refusal => new Refusal(413, 'platen_body_too_large', `The body may be ${maxBytes} bytes.`)
  if (Number(getRequestHeader(event, 'content-length')) > maxBytes) throw tooLarge()

  const stream = getRequestWebStream(event)
  const chunks: Uint8Array[] = []
  let bytes = 0
  // The rest is read and dropped. h3's stream has no back pressure, and throws once it is cancelled.
  await new Promise<void>((resolve, reject) => {
    (stream?.pipeTo(new WritableStream<Uint8Array>({
      write(chunk) {
        if ((bytes += chunk.length) > maxBytes) reject(tooLarge())
        else chunks.push(chunk)
      },
    })) ?? Promise.resolve()).then(resolve, () => reject(new Refusal(400, 'platen_bad_body', 'The body was cut short.')))
  })
  return Buffer.concat(chunks)
}
