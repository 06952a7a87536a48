import { z } from 'zod'
import type { WpAddresses } from '../../shared/content'
import { exportedLanguages } from '../../shared/export/languages'
import type { ExportedLanguage } from '../../shared/export/languages'
import { localLink } from '../../shared/links'
import { PLUGIN_NAMESPACE, SITE_ROUTE } from '../../shared/rest'
import { isOutageStatus } from '../base/outage'
import type { Settings } from '../settings/settings'
import { lacksRoute, quote, readAnswer } from '../wordpress/answer'
import { createConnection } from '../wordpress/connection'
import { ExportError, retry } from './retry'

const URLS_ROUTE = `/${PLUGIN_NAMESPACE}/urls`

const batchSchema = z.object({ urls: z.array(z.string()), rows: z.number(), next: z.string().nullable() })
const factsSchema = z.object({
  plain_permalinks: z.boolean(),
  front_end: z.string().nullable(),
  /** How many posts and terms the batches go through. */
  rows: z.number(),
  per_page: z.number(),
  searched_types: z.array(z.string()),
  /** By post type. */
  routes: z.record(z.string(), z.string()),
})
const addressesSchema = z.object({ home: z.string(), url: z.string(), files: z.array(z.string()), phpPages: z.boolean().optional(), folder: z.string().optional() })
const siteSchema = addressesSchema.extend({ languages: z.array(z.object({ code: z.string(), home: z.string() })).default([]) })

export type SiteFacts = z.infer<typeof factsSchema> & { languages: ExportedLanguage[] }

export interface UrlList {
  facts: SiteFacts
  addresses: WpAddresses
  /** Asks for each batch only when the last has been used. */
  urls: () => AsyncGenerator<string>
  /** The share of the list that has been given out, from 0 to 1. */
  progress: () => number
}

/** Starts to read the plugin's list of URLs. Throws when this WordPress cannot be exported. */
export async function openUrlList({ wordpress: address, timeoutMs, maxAnswerBytes }: Settings): Promise<UrlList> {
  const connection = createConnection({ address, timeoutMs, maxAnswerBytes })
  const install = 'into wp-content/mu-plugins/ ("npx platen plugin" writes it).'

  function ask<T>(route: string, query: string, schema: z.ZodType<T>, ifMissing: string): Promise<T> {
    return retry('Listing the URLs', async () => {
      const answer = readAnswer(route, await connection({ route, query }))
      if (lacksRoute(answer)) throw new ExportError(ifMissing)
      if (answer.json.includes('"platen_site_hidden"')) throw new ExportError('A plugin hides this site from visitors, as in maintenance, so there is nothing to export. Turn that off first.')
      const { data } = schema.safeParse(JSON.parse(answer.json))
      if (answer.status === 200 && data) return data
      const message = `WordPress answered ${route} with status ${answer.status}: ${quote(answer.json)}.`
      throw isOutageStatus(answer.status) ? new Error(message) : new ExportError(`${message} Let anonymous readers use that route, and update the Platen plugin.`)
    })
  }

  const { languages, ...addresses } = await ask(SITE_ROUTE, '', siteSchema, `A static export needs the Platen plugin, which lists the site's URLs. Install it ${install}`)
  const outdated = `The Platen plugin in WordPress is too old to list its URLs. Copy this version ${install}`
  const first = await ask(URLS_ROUTE, '', batchSchema.extend({ site: factsSchema }), outdated)
  if (first.site.plain_permalinks) {
    throw new ExportError('WordPress has plain permalinks, such as /?p=123, and a file cannot be named by a query. Choose any other structure under Settings > Permalinks.')
  }

  let rows = 0
  return {
    facts: { ...first.site, languages: exportedLanguages(languages.map(({ code, home }) => ({ code, home: localLink(home, addresses) }))) },
    addresses,
    progress: () => Math.min(1, rows / Math.max(1, first.site.rows)),
    async* urls() {
      yield* first.urls
      for (let { next } = first; next;) {
        const batch = await ask(URLS_ROUTE, `cursor=${next}`, batchSchema, outdated)
        for (const url of batch.urls) {
          rows += batch.rows / batch.urls.length
          yield url
        }
        next = batch.next
      }
    },
  }
}
