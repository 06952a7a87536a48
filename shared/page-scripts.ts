import type { WpAddresses, WpRoute } from './content'
import type { RestAdditions } from './rest'

export interface PageAdditions {
  additions?: RestAdditions
  /** This counts those in the content too. */
  hasScripts: boolean
  addresses: WpAddresses
}

declare module 'h3' {
  interface H3EventContext {
    /** Set by a page, to be put around its HTML. */
    wpPage?: PageAdditions
  }
}

/** A script element, unless its type says that it is data or a template. */
const RUNNABLE = /<script(?=[\s/>])(?![^>]*\stype\s*=\s*["']?(?!module|\w+\/(?:x-)?(?:java|ecma)script)\w)/i

export const hasScript = (html: string): boolean => RUNNABLE.test(html)

/** Whether a page has a script that only a real page load is known to run, and to end. */
export function needsLoad({ additions, posts, heading, comments }: WpRoute): boolean {
  return Boolean(additions?.needs_load) || hasScript(`${posts[0]?.contentHtml}${heading?.descriptionHtml}${comments?.fieldsHtml}`)
}
