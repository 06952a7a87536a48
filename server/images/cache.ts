import type { Spares } from '../cache/purge'
import type { CachedResponse } from '../cache/response'
import { TaggedCache } from '../cache/tagged-cache'
import type { Kind } from './kind'

/** What WordPress last had at a path. This is the only entry that has tags, and that ages. */
export type Note =
  | { is: 'image', hash: string, kind: Kind, validators: Record<string, string> }
  | { is: 'missing' }
  /** Each visitor's browser has to ask WordPress itself. */
  | { is: 'withheld', url: string }

/** A copy is null where the original serves as well. */
export type ImageValue = Note | CachedResponse | null

export const fileKey = (hash: string): string => `file ${hash}`

/**
 * Files and their copies are kept under the hash of the file, and are found only through a note. So a purge removes
 * notes alone, and a file that WordPress still has is not converted again.
 */
export class ImageCache extends TaggedCache<ImageValue> {
  constructor(maxBytes: number, onRefresh?: (refresh: Promise<unknown>) => void) {
    // Originals are large, and most are read only until their copies have been made.
    super({ maxBytes, onRefresh, isMinor: key => key.startsWith(fileKey('')) })
  }

  override purgeAll(spares?: Spares): number {
    return super.purgeAll(entry => entry.tags.length === 0 || Boolean(spares?.(entry)))
  }
}
