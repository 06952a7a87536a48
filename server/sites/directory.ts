import { PLUGIN_NAMESPACE } from '../../shared/rest'
import type { Log } from '../base/log'
import { Outage } from '../base/outage'
import type { Entry } from '../cache/entry'
import type { CachedResponse } from '../cache/response'
import type { TaggedCache } from '../cache/tagged-cache'
import { NETWORK } from '../cache/tags'
import type { Settings } from '../settings/settings'
import { quote } from '../wordpress/answer'
import type { RestSource } from '../wordpress/rest-source'
import { directoryHeaders } from '../wordpress/signing'
import { createSiteTable, directorySchema } from './table'
import type { SiteTable } from './table'

export interface DirectoryOptions {
  /** Holds the list alone, so that nothing can push it out. */
  cache: TaggedCache<CachedResponse>
  /** Asks the configured address. */
  source: RestSource
  /** Has WordPress say whether it has several sites, by some answer that is needed anyway. */
  probe: () => Promise<unknown>
  /** Hears that a site with one address has got several, or the reverse. */
  onChange: () => void
  settings: Settings
  base: string
  log: Log
}

/** Knows the sites that this front end serves. With only one, it has no table, and asks WordPress nothing. */
export interface Directory {
  /** Takes WordPress's word on whether there are several. */
  hear: (hasSites: boolean) => void
  /** Whether WordPress has said either. */
  hasHeard: () => boolean
  /** The table if it is sure to be current, null for one site, and undefined if `read` has to tell. */
  known: () => SiteTable | null | undefined
  read: () => Promise<SiteTable | null>
  /** The table as it was last read. */
  last: () => SiteTable | undefined
}

const ROUTE = `/${PLUGIN_NAMESPACE}/sites`

/** While WordPress is down, cached pages must not each wait for it. */
const RETRY_MS = 2000

const PROBE_REST_MS = 60_000

export const SITES_TAG = `${NETWORK}sites`

export function createDirectory({ cache, source, probe, onChange, settings, base, log }: DirectoryOptions): Directory {
  let hasSites: boolean | undefined
  const restsUntil = { probe: 0, list: 0 }
  let last: { etag: string, table: SiteTable } | undefined

  const parse = ({ identity }: CachedResponse): ReturnType<typeof directorySchema.safeParse> => directorySchema.safeParse(JSON.parse(identity.body.toString()))

  function tableOf(response: CachedResponse): SiteTable {
    if (last?.etag !== response.etag) last = { etag: response.etag, table: createSiteTable(parse(response).data!, settings, base) }
    return last.table
  }

  async function fill(): Promise<Entry<CachedResponse>> {
    const entry = await source({ route: ROUTE, query: '', key: ROUTE, isPersonal: false, headers: directoryHeaders(settings.secrets) }, { isUrgent: true, isAdmitted: true })
    const { data } = parse(entry.value)
    if (!data) throw new Outage('did not list its sites', `Status ${entry.value.identity.status}, ${quote(entry.value.identity.body.toString())}. See that anonymous readers may use ${ROUTE}, and that both sides have the same secret.`)
    // It is the same for everyone, whatever cookie a plugin has set.
    return { ...entry, reuse: 'store', ...data.sites[0]!.id > 0 && { tags: [SITES_TAG] } }
  }

  return {
    hear(has) {
      if (hasSites === !has) onChange()
      hasSites = has
    },
    hasHeard: () => hasSites !== undefined,
    last: () => hasSites ? last?.table : undefined,
    known() {
      if (!hasSites) return hasSites === false ? null : undefined
      const response = cache.peekFresh(ROUTE)
      return response && tableOf(response)
    },
    async read() {
      const mayProbe = (): boolean => hasSites === undefined && Date.now() >= restsUntil.probe
      if (mayProbe()) await probe()
      // Otherwise each request would wait twice for a WordPress that hangs. Any answer with the site's data still tells.
      if (mayProbe()) restsUntil.probe = Date.now() + PROBE_REST_MS
      if (!hasSites) return null
      if (last && Date.now() < restsUntil.list) return last.table
      try {
        return tableOf((await cache.fetch(ROUTE, fill)).entry.value)
      }
      catch (error) {
        if (error instanceof Outage) log.throttled('no_directory', `The list of sites cannot be read. ${error.message} ${error.detail}`)
        if (!last) throw error
        // A site that has gone was purged with the list, so nothing of it can be served.
        restsUntil.list = Date.now() + RETRY_MS
        return last.table
      }
    },
  }
}
