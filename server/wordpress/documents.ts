import { parseXml } from '@rgrove/parse-xml'
import type { RestResolve } from '../../shared/rest'

/** What is wrong with the feed, sitemap or other document in the answer to a resolve, if it has one. */
export function documentFault(json: string): string | undefined {
  // A page need not be parsed to see that it is not empty.
  if (json.startsWith('{"document":{"type":"text/html; charset=utf-8","body":"<')) return undefined
  const { document } = json.startsWith('{"document"') ? JSON.parse(json) as RestResolve : {} as Partial<RestResolve>
  if (!document) return undefined
  if (!document.body.trim()) return 'It is empty.'
  try {
    // A stylesheet may declare entities of its own, which this parser does not read.
    if (/^[^;]*(?:xml|xsl)/i.test(document.type)) parseXml(document.body, { ignoreUndefinedEntities: document.body.includes('<!DOCTYPE') })
    else if (/^[^;]*json/i.test(document.type)) JSON.parse(document.body)
  }
  catch (error) {
    return (error as Error).message.split('\n')[0]
  }
}
