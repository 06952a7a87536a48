import { setTimeout as sleep } from 'node:timers/promises'
import { Overload } from '../base/gate'
import type { Gate } from '../base/gate'
import type { Log } from '../base/log'
import { Refusal } from '../base/refusal'
import { waitUntil } from '../base/vercel-context'
import type { Entry, Lookup } from '../cache/entry'
import { CACHE_HIT, layOutResponse } from '../cache/response'
import type { CachedResponse } from '../cache/response'
import { viewOf } from '../cache/view'
import type { Scope } from '../cache/view'
import type { AskedImage, Format, ImageAddresses, Upload } from './address'
import { fileKey } from './cache'
import type { ImageCache, ImageValue, Note } from './cache'
import type { Convert } from './converter'
import type { Download } from './download'
import { uploadsOf } from './uploads'
import type { SiteFolders } from './uploads'

export interface ImageReaderOptions {
  cache: ImageCache
  scope: Scope
  gates: Record<'downloads' | 'conversions', Gate>
  addresses: ImageAddresses
  readSite: () => Promise<SiteFolders>
  download: Download
  convert: Convert
  maxAgeMs: number
  /** How long a visitor waits for a copy, before they get the original. Without it, a failure is thrown. */
  patienceMs: number | undefined
  log: Log
}

/** Gives an image, or a redirect to WordPress's own. Without a format, it is not converted. */
export type ReadImage = (asked: AskedImage, format: Format | undefined) => Promise<Lookup<CachedResponse>>

type ImageNote = Extract<Note, { is: 'image' }>

const NOTE_BYTES = 400

/** An SVG may hold scripts, which must not run with the site's origin when it is opened by itself. */
const POLICY = `sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:`

const missing = (): Refusal => new Refusal(404, 'platen_no_image', 'WordPress has no such image.')

function imageResponse(body: Buffer, type: string, version: string): CachedResponse {
  return layOutResponse(200, {
    'content-type': type,
    // Browsers hear of no purge, so they must ask every time.
    'cache-control': 'no-cache',
    'content-security-policy': POLICY,
    'etag': `W/"${version}"`,
    'cache-status': CACHE_HIT,
  }, [body])
}

const lasting = <V extends CachedResponse | null>(value: V): Entry<V> => ({ value, bytes: value?.bytes ?? 0, tags: [], freshUntil: Infinity, reuse: 'store' })

/** WordPress's answer may depend on who asks, so nothing keeps this one. */
function redirectTo(url: string): Lookup<CachedResponse> {
  const value = layOutResponse(302, { 'location': url, 'cache-control': 'no-store' }, [Buffer.alloc(0)])
  return { entry: { ...lasting(value), reuse: 'share' }, result: 'miss' }
}

export function createImageReader(options: ImageReaderOptions): ReadImage {
  const { cache, scope, gates, addresses, readSite, download, convert, maxAgeMs, patienceMs, log } = options
  const notes = viewOf(cache, scope)
  const noteKey = ({ id, path }: Upload): string => `/${id}${path}`
  const fileEntry = ({ hash, kind }: ImageNote, body: Buffer): Entry<CachedResponse> => lasting(imageResponse(body, kind.type, hash))

  async function fetchFile({ path }: Upload, earlier?: Note): ReturnType<Download> {
    const site = await readSite()
    return gates.downloads.run(() => download(site, path, earlier))
  }

  async function fillNote(upload: Upload): Promise<Entry<ImageValue>> {
    const { note, body } = await fetchFile(upload, notes.peek(noteKey(upload))?.value as Note | undefined)
    if (note.is === 'image' && body) await cache.warm(fileKey(note.hash), async () => fileEntry(note, body), 0)
    const tag = upload.id ? `post:${upload.id}` : 'type:attachment'
    return { value: note, bytes: NOTE_BYTES, tags: [tag], freshUntil: Date.now() + maxAgeMs, reuse: 'store' }
  }

  function readFile(upload: Upload, wanted: ImageNote): Promise<Lookup<CachedResponse>> {
    return cache.fetch(fileKey(wanted.hash), async () => {
      const { note, body } = await fetchFile(upload)
      if (note.is !== 'image' || !body) throw missing()
      // It has been replaced, and the purge has yet to come.
      return { ...fileEntry(note, body), reuse: note.hash === wanted.hash ? 'store' : 'share' }
    }) as Promise<Lookup<CachedResponse>>
  }

  function readCopy(upload: Upload, note: ImageNote, width: number, format: Format): Promise<Lookup<CachedResponse | null>> {
    const version = `${note.hash}-${width}-${format}`
    const key = `copy ${version}`
    // The file is read only in its turn, so that those who wait hold no memory.
    return cache.fetch(key, () => gates.conversions.run(async () => {
      // Nobody joins a fill from before a purge, so one copy may have waited twice.
      const made = cache.peek(key)
      if (made) return made
      const { value: { identity: { body: file } }, reuse } = (await readFile(upload, note)).entry
      if (reuse !== 'store') return { ...lasting(null), reuse }
      const copy = await convert({ file, type: note.kind.type, path: addresses.write(upload, `v${note.hash}`), width, format })
      return lasting(copy && copy.length < file.length ? imageResponse(copy, `image/${format}`, version) : null)
    })) as Promise<Lookup<CachedResponse | null>>
  }

  /** Undefined if the copy is late or has failed. A late one is still made, for the next visitor. */
  async function inTime<T>(copy: Promise<T>): Promise<T | undefined> {
    if (patienceMs === undefined) return copy
    const settled = copy.catch((error: Error) => {
      if (!(error instanceof Refusal)) log.throttled('image_failure', `An image is sent as it is, as its conversion failed. ${error.message}`)
      return undefined
    })
    waitUntil(settled)
    const done = new AbortController()
    return Promise.race([settled, sleep(patienceMs, undefined, done)]).finally(() => done.abort())
  }

  async function readBytes(asked: AskedImage, note: ImageNote, format: Format | undefined): Promise<Lookup<CachedResponse>> {
    if (!asked.width || !format || !note.kind.isStill) return readFile(asked, note)
    const copy = await inTime(readCopy(asked, note, asked.width, format))
    if (copy?.entry.value) return copy as Lookup<CachedResponse>
    const file = await readFile(asked, note)
    // No CDN may keep an original that only stands in.
    return copy ? file : { entry: { ...file.entry, reuse: 'share' }, result: 'miss' }
  }

  async function read(asked: AskedImage, format: Format | undefined): Promise<Lookup<CachedResponse>> {
    const noted = await notes.fetch(noteKey(asked), () => fillNote(asked))
    const { value: note, tags, freshUntil } = noted.entry as Entry<Note>
    if (note.is === 'withheld') return redirectTo(note.url)
    if (note.is === 'missing' || (asked.version && asked.version !== note.hash)) throw missing()

    const { entry, result } = await readBytes(asked, note, format)
    const reuse = noted.entry.reuse === 'store' ? entry.reuse : 'share'
    return { entry: { ...entry, tags, freshUntil, reuse }, result: result === 'hit' ? noted.result : result }
  }

  const leaveToWordPress = async ({ path }: Upload): Promise<Lookup<CachedResponse>> =>
    redirectTo(uploadsOf(await readSite()).href.replace(/\/$/, '') + path)

  return async (asked, format) => {
    // It may be from a page that is older than the secret.
    if (!asked.isSigned) return leaveToWordPress(asked)
    return read(asked, format).catch((error: unknown) => error instanceof Overload ? leaveToWordPress(asked) : Promise.reject(error))
  }
}
