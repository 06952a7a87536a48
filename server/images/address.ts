// The URL of an image on the front end: /_img/SIZE/TICKET/PATH, where PATH is below the site's uploads folder.
import { createHmac, timingSafeEqual } from 'node:crypto'
import { Refusal } from '../base/refusal'
import { PLAIN_PATH } from '../wordpress/files'

export const IMAGES_BASE = '/_img'

export const WIDTHS = [160, 320, 480, 640, 768, 1024, 1280, 1600, 2048]

export type Format = 'avif' | 'webp'

/** A file in a site's uploads folder. */
export interface Upload {
  /** Below that folder, and percent-encoded. */
  path: string
  /** Its attachment, or 0 where the page does not say. */
  id: number
}

export interface AskedImage extends Upload {
  /** With none, the file is wanted as it is. */
  width?: number
  /** The file is wanted only if its hash is this. */
  version?: string
  /** Whether one of the site's public answers has named it. */
  isSigned: boolean
}

export interface ImageAddresses {
  write: (upload: Upload, size: number | 'original' | `v${string}`) => string
  /** Takes what follows `/_img`. Throws a `Refusal` for anything that `write` could not have made. */
  read: (url: string) => AskedImage
}

export interface AddressOptions {
  /** The site's base path. */
  base: string
  /** Tells a network's sites apart, so that one's ticket is no good at another. */
  site: string
  secrets: string[]
  /** An export's files end in their format. */
  extension?: Format
}

const ADDRESS = /^\/(?:(?<width>[1-9]\d*)|v(?<version>[\w-]{22})|original)\/(?<id>0|[1-9]\d{0,14})-(?<signature>[\w-]{11})(?<path>\/.*)$/

/** Whether a path below the uploads folder is one that the front end would serve. */
export const isImagePath = (path: string): boolean =>
  path.length < 800 && /\.(?:jpe?g|png|webp|avif|gif|svg)$/i.test(path) && PLAIN_PATH.test(path)

/** A drawing has no width to reduce, and a GIF may move. */
export const isConvertible = (path: string): boolean => !/\.(?:gif|svg)$/i.test(path)

/** The narrowest of the widths that is enough. */
export const fitWidth = (needed: number): number => WIDTHS.find(width => width >= needed) ?? WIDTHS.at(-1)!

export function createImageAddresses({ base, site, secrets, extension }: AddressOptions): ImageAddresses {
  const keys = secrets.length > 0 ? secrets : ['']
  const suffix = extension ? `.${extension}` : ''

  function sign({ id, path }: Upload, key: string): string {
    // A proxy may change the case of an escape.
    return createHmac('sha256', key).update(`image ${site} ${id} ${path.replace(/%../g, code => code.toUpperCase())}`).digest('base64url').slice(0, 11)
  }

  return {
    write: (upload, size) => `${base}${IMAGES_BASE}/${size}/${upload.id}-${sign(upload, keys[0]!)}${upload.path}${suffix}`,
    read(url) {
      const { width, version, id, signature, path = '' } = ADDRESS.exec(url.slice(0, url.length - suffix.length))?.groups ?? {}
      if (!signature || !isImagePath(path)) {
        throw new Refusal(404, 'platen_no_image', 'Only the images that this site\'s pages name are served here, and with no query.')
      }
      if (width && !WIDTHS.includes(Number(width))) {
        throw new Refusal(400, 'platen_bad_width', `An image's width must be one of ${WIDTHS.join(', ')}.`)
      }
      const upload = { id: Number(id), path }
      const isSigned = keys.some(key => timingSafeEqual(Buffer.from(sign(upload, key)), Buffer.from(signature)))
      return { ...upload, width: width ? Number(width) : undefined, version, isSigned }
    },
  }
}
