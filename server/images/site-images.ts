// Joins the parts of this folder: those that a process has once, and those that each site has.
import { availableParallelism } from 'node:os'
import { fileURLToPath } from 'node:url'
import { converterFile, hasImages, isExport } from '#platen/images'
import type { GateOptions } from '../base/gate'
import { isOnVercel } from '../base/host'
import type { Log } from '../base/log'
import { SettingsError } from '../settings/settings'
import type { Settings } from '../settings/settings'
import type { RestSource } from '../wordpress/rest-source'
import { createImageAddresses } from './address'
import type { Format, ImageAddresses } from './address'
import { sourceWithImages } from './answers'
import type { Convert } from './converter'
import { createDownload } from './download'
import { createImageReader } from './images'
import type { ImageReaderOptions, ReadImage } from './images'
import { createIpxConverter } from './ipx'
import { createImageRewriter } from './markup'
import { createUploadFinder } from './uploads'
import { createVercelConverter, VERCEL_MAX_BYTES } from './vercel'

export interface SharedImages extends Pick<ImageReaderOptions, 'cache' | 'gates'> {
  ipx: Convert
}

export interface SiteImagesOptions extends SharedImages, Pick<ImageReaderOptions, 'scope' | 'readSite' | 'log'> {
  settings: Settings
  base: string
}

export interface SiteImages {
  addresses: ImageAddresses
  /** The formats that a browser may get, the best first. */
  formats: Format[]
  read: ReadImage
  withImages: (source: RestSource) => RestSource
}

const MAX_BYTES = 20 * 1024 * 1024

/** An export has no visitor's browser to leave a large file to. */
const MAX_EXPORT_BYTES = 256 * 1024 * 1024

const PATIENCE_MS = 3000

/** A day stands for no limit. */
const WAITING = isExport ? { maxWaiting: Infinity, maxWaitMs: 86_400_000 } : { maxWaiting: 200, maxWaitMs: 60_000 }

/** A server leaves one core alone, as Linux lets even the least of processes finish its slice of time. */
const PROCESSES = isExport ? Math.min(availableParallelism(), 4) : availableParallelism() > 2 ? 2 : 1

/** Images have gates of their own, so that they never take a page's turn. On Vercel, a conversion is only a request. */
export const IMAGE_GATES: Record<keyof SharedImages['gates'], GateOptions> = {
  downloads: { ...WAITING, concurrency: 4 },
  conversions: { ...WAITING, concurrency: isOnVercel ? 8 : PROCESSES },
}

/** It starts no process until the first image. */
export function createSharedIpx(log: Log): Convert {
  if (!hasImages) {
    throw new SettingsError('NUXT_IMAGES is set, but this build was made without it. Set it, or platen.images in nuxt.config, and build again.')
  }
  // In a build, Nitro makes this the URL of the server's entry.
  const script = (): string => fileURLToPath(new URL(converterFile, import.meta.url))
  return createIpxConverter(script, message => log.throttled('bad_image', message))
}

export function createSiteImages({ settings, base, ipx, ...parts }: SiteImagesOptions): SiteImages {
  const { secrets, siteUrl, timeoutMs, maxAgeMs } = settings
  const site = parts.scope.tags
  // Cloudflare ignores Vary, so all of its visitors get one format.
  const formats: Format[] = settings.images === 'webp' || settings.cdn?.provider === 'cloudflare' ? ['webp'] : ['avif', 'webp']
  const addresses = createImageAddresses({ base, site, secrets, extension: isExport ? formats[0] : undefined })
  const maxBytes = isExport ? MAX_EXPORT_BYTES : isOnVercel ? VERCEL_MAX_BYTES : MAX_BYTES

  return {
    addresses,
    formats,
    read: createImageReader({
      ...parts,
      addresses,
      download: createDownload({ settings, maxBytes, followsAway: isExport }),
      convert: isOnVercel ? createVercelConverter(siteUrl, timeoutMs) : ipx,
      maxAgeMs,
      patienceMs: isExport ? undefined : PATIENCE_MS,
    }),
    withImages: source => sourceWithImages(source, {
      readSite: parts.readSite,
      rewriterFor: folders => createImageRewriter({
        findUpload: createUploadFinder(folders, site !== ''),
        addresses,
        movesOriginals: !isExport,
        column: settings.imageColumn,
      }),
    }),
  }
}
