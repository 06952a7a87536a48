// Points a page's images at their copies. Links stay, and so does `src` beside a `srcset`: they name the original.
import { replaceValues } from '../../shared/links'
import type { RestMedia } from '../../shared/rest'
import { fitWidth, isConvertible, WIDTHS } from './address'
import type { ImageAddresses, Upload } from './address'
import { fitSizes } from './sizes'

export interface ImageRewriterOptions {
  findUpload: (url: string) => string | undefined
  addresses: ImageAddresses
  /** Whether GIFs and SVGs move too, as they are. A file host would serve an SVG's scripts from the site's origin. */
  movesOriginals: boolean
  /** How many pixels wide a post's text is at most. */
  column: number
}

export interface ImageRewriter {
  html: (html: string) => string
  /** The same for a post's own HTML, whose place in the layout is known. */
  content: (html: string) => string
  /** Gives an attachment the sizes that the front end has. */
  media: (media: RestMedia) => RestMedia
}

interface Candidate {
  url: string
  width: number
}

const WIDEST = WIDTHS.at(-1)!
const BACKGROUND = /(?<=\bbackground(?:-image)?\s*:[^;]*\burl\(\s*["']?)[^\s"')]+/gi

/** The candidates of a `srcset`, if each has a width. */
function parseSrcset(srcset: string): Candidate[] | undefined {
  const matches = srcset.split(/(?<=\s\d+w)\s*,\s*/).map(candidate => /^(\S+)\s+(\d+)w$/.exec(candidate))
  return matches.every(match => match !== null) ? matches.map(([, url, width]) => ({ url: url!, width: Number(width) })) : undefined
}

export function createImageRewriter({ findUpload, addresses, movesOriginals, column }: ImageRewriterOptions): ImageRewriter {
  function uploadAt(url: string, id: number): Upload | undefined {
    const path = findUpload(url)
    return path && (movesOriginals || isConvertible(path)) ? { path, id } : undefined
  }

  /** An image is never enlarged, so the last copy may be narrower than its URL says. */
  function copiesOf(upload: Upload, fullWidth: number): Candidate[] {
    if (!isConvertible(upload.path)) return [{ url: addresses.write(upload, 'original'), width: fullWidth }]
    return WIDTHS
      .filter(width => width <= fitWidth(fullWidth))
      .map(width => ({ url: addresses.write(upload, width), width: Math.min(width, fullWidth) }))
  }

  function moveSrcset(srcset: string, id: number): string {
    const widest = parseSrcset(srcset)?.toSorted((a, b) => b.width - a.width)[0]
    const upload = widest && uploadAt(widest.url, id)
    return upload ? copiesOf(upload, widest.width).map(({ url, width }) => `${url} ${width}w`).join(', ') : srcset
  }

  /** WordPress gives a `srcset` to each image whose class names its attachment rightly, so this one's is not known. */
  function moveOne(url: string, neededWidth: number): string {
    const upload = uploadAt(url, 0)
    return upload ? addresses.write(upload, isConvertible(upload.path) ? fitWidth(neededWidth) : 'original') : url
  }

  function moveValue(value: string, where: string, attributes: string): string {
    if (/ style$/i.test(where)) return value.replace(BACKGROUND, url => moveOne(url, WIDEST))
    if (/^video poster$/i.test(where)) return moveOne(value, WIDEST)
    // A plugin for lazy loading keeps the URLs in attributes of its own.
    if (/^img (?:data-(?:lazy-)?)?srcset$/i.test(where)) return moveSrcset(value, Number(/\bwp-image-(\d{1,15})\b/.exec(attributes)?.[1] ?? 0))
    if (!/^img (?:data-(?:lazy-)?)?src$/i.test(where) || /srcset\s*=/i.test(attributes)) return value
    const shownWidth = Number(/\swidth\s*=\s*["']?(\d+)(?![\d%])/i.exec(attributes)?.[1] ?? WIDEST)
    return moveOne(value, 2 * shownWidth)
  }

  const moveHtml = (html: string): string => replaceValues(html, /./, moveValue)
  return {
    html: moveHtml,
    content: html => fitSizes(moveHtml(html), column),
    media(media) {
      const { width, height } = media.media_details ?? {}
      const upload = typeof media.source_url === 'string' ? uploadAt(media.source_url, media.id) : undefined
      if (!upload || !width || !height) return media
      const sizes = copiesOf(upload, width).map(copy =>
        [`w${copy.width}`, { source_url: copy.url, width: copy.width, height: Math.round(copy.width * height / width) }] as const)
      return { ...media, media_details: { width, height, sizes: Object.fromEntries(sizes) } }
    },
  }
}
