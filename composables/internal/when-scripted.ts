// Each page loads this, so it only finds out whether scripted-pages.ts is needed.
import type { WpRoute } from '../../shared/content'
import { loaded } from './loaded-page'

/** Whether the document has to be left whatever comes next, which then need not be asked. */
export const mustLeave = (): boolean | undefined => loaded.route?.additions?.needs_load

/** The code for pages with additions or scripts, if this route or an earlier one may have any. */
export function scriptedPages(route?: WpRoute): Promise<typeof import('./scripted-pages')> | undefined {
  loaded.isScripted ||= /<script|"(?:additions|document)":\{|"redirect":"/i.test(JSON.stringify([route, loaded.route]))
  return loaded.isScripted ? import('./scripted-pages') : undefined
}
