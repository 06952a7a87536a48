import type { WpRoute } from '../../shared/content'

/** What the browser's document holds. */
export const loaded: {
  /** The route that it was loaded with, if that was WordPress's. Its scripts and markup stay for as long as the document does. */
  route?: WpRoute
  /** Whether any of its routes has had additions or scripts. */
  isScripted?: boolean
  /** Settles once the document has what its present route needs. It never does if that takes a reload. */
  ready?: Promise<void>
} = {}
