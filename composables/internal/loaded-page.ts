// Each page loads this, so it only finds out whether scripted-pages.ts is needed.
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

/** Whether the document has to be left whatever comes next, which then need not be asked. */
export const mustLeave = (): boolean | undefined => loaded.route?.additions?.needs_load

/** The code for pages with additions or scripts, if this route or an earlier one may have any. */
export function scriptedPages(route?: WpRoute): Promise<typeof import('./scripted-pages')> | undefined {
  loaded.isScripted ||= /<script|"additions":\{|"redirect":"/i.test(JSON.stringify([route, loaded.route]))
  return loaded.isScripted ? import('./scripted-pages') : undefined
}
