import type { WpRoute } from '../../shared/content'

/** What the browser's document holds. */
export const loaded: {
  /** The route that it was loaded with, if that was WordPress's. Its scripts and markup stay for as long as the document does. */
  route?: WpRoute
  /** Whether any of its routes has had additions or scripts. */
  isScripted?: boolean
  /** Settles once the document has what its present route needs. It never does if that takes a reload. */
  ready?: Promise<void>
  /** Code is being fetched that the visitor may never need. */
  isPrefetching?: boolean
  /** One of its scripts could not be fetched, as after a deploy. */
  isOld?: boolean
} = {}

/** For a failed import: an error that a missing script may have caused never arrives. */
export const waitIfLost = (error: unknown): Promise<never> => loaded.isOld ? new Promise(() => {}) : Promise.reject(error)
