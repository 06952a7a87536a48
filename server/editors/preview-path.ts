import { isPreview } from '../../shared/page-path'
import type { PageSides } from '../wordpress/page-sides'

/** A token opens its post at any path. The plugin has this one for live previews. */
const PREVIEW_PATH = '/platen-preview/'

/** Where a preview at `/?p=…` has to go, if the site's own home page would take its place. */
export function movedPreview(path: string, isOwn: PageSides['isOwn']): string | undefined {
  return path.startsWith('/?') && isOwn(path) && isPreview(path) ? PREVIEW_PATH + path.slice(1) : undefined
}
