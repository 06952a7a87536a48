export interface Kind {
  type: string
  /** Whether it is one picture made of pixels. A copy of any other would lose its motion or its sharpness. */
  isStill: boolean
}

/** An animation's control chunk comes ahead of the first pixels. */
function isAnimatedPng(file: Buffer): boolean {
  for (let at = 8; at + 8 <= file.length; at += 12 + file.readUInt32BE(at)) {
    const name = file.toString('latin1', at + 4, at + 8)
    if (name === 'acTL' || name === 'IDAT') return name === 'acTL'
  }
  return false
}

const WEBP_ANIMATION_FLAG = 2

/** What a file is, by its own bytes: web servers go by its name, and WordPress may send a page for one that is missing. */
export function kindOf(file: Buffer): Kind | undefined {
  const start = file.toString('latin1', 0, 64)
  if (start.startsWith('\xFF\xD8\xFF')) return { type: 'image/jpeg', isStill: true }
  if (start.startsWith('\x89PNG')) return { type: 'image/png', isStill: !isAnimatedPng(file) }
  if (start.startsWith('GIF8')) return { type: 'image/gif', isStill: false }
  if (/^RIFF.{4}WEBP/s.test(start)) {
    return { type: 'image/webp', isStill: !start.startsWith('VP8X', 12) || (start.charCodeAt(20) & WEBP_ANIMATION_FLAG) === 0 }
  }
  if (/^.{4}ftyp.*avi[fs]/s.test(start)) return { type: 'image/avif', isStill: !start.includes('avis') }
  const firstTag = /<([a-z][\w:-]*)/i.exec(file.toString('latin1', 0, 4096))?.[1]
  return firstTag === 'svg' ? { type: 'image/svg+xml', isStill: false } : undefined
}
