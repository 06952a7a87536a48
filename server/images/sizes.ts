// WordPress's `sizes` says that an image is as wide as its file, as it knows nothing of the column that holds it.
import { replaceValues } from '../../shared/links'
import { IMAGES_BASE } from './address'

const CONTAINER = /<(\/?)(?:div|figure|section)\b([^<>]*)>/gi
const IS_WIDE = /\balign(?:wide|full)\b/
const USUAL_SIZES = /^(?:auto, )?\(max-width: (\d+)px\) 100vw, \1px$/

/** The HTML of the blocks that reach beyond the column. */
function wideBlocks(html: string): string[] {
  const blocks: string[] = []
  let [depth, start] = [0, 0]
  for (const { 1: isEnd, 2: attributes, index } of html.matchAll(CONTAINER)) {
    if (depth > 0) {
      depth += isEnd ? -1 : 1
      if (depth === 0) blocks.push(html.slice(start, index))
    }
    else if (IS_WIDE.test(attributes!)) {
      [depth, start] = [1, index]
    }
  }
  return depth > 0 ? [...blocks, html.slice(start)] : blocks
}

/** Tells the browser how wide a post's images are shown. One that knows `auto` measures the lazy ones itself. */
export function fitSizes(html: string, column: number): string {
  if (!html.includes(`${IMAGES_BASE}/`)) return html
  const wide = wideBlocks(html).join('')
  return replaceValues(html, /^img$/i, (value, where, attributes) => {
    const own = where === 'img sizes' && attributes.includes(`${IMAGES_BASE}/`) ? USUAL_SIZES.exec(value)?.[1] : undefined
    if (!own) return value
    const width = IS_WIDE.test(attributes) || wide.includes(attributes) ? own : Math.min(Number(own), column)
    const canMeasure = [/\sloading=["']lazy/, /\swidth=/, /\sheight=/].every(pattern => pattern.test(attributes))
    return `${canMeasure ? 'auto, ' : ''}(max-width: ${width}px) 100vw, ${width}px`
  })
}
