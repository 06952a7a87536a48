import { defineEventHandler, getQuery, setResponseHeader } from 'h3'
import { PLUGIN_NAMESPACE, RESOLVE_ROUTE } from '../../shared/rest'
import { respond } from '../cache/respond'
import { unlockHeaders } from '../forms/visitor'
import { refuse, requireMethod } from '../http/refuse'
import { usePlaten } from '../platen'
import { parseRestTarget } from '../wordpress/rest-target'

/** Resolves a path with the visitor's key to protected posts, past every cache. 204 when they have none. */
export default defineEventHandler(async (event) => {
  try {
    requireMethod(event, ['GET'])
    setResponseHeader(event, 'cache-control', 'private, no-store')
    const headers = unlockHeaders(event)
    if (!headers) return null

    const target = parseRestTarget(`${RESOLVE_ROUTE}?${new URLSearchParams({ path: String(getQuery(event).path) })}`, [PLUGIN_NAMESPACE])
    const { response, cacheStatus } = await usePlaten().readRest({ ...target, headers, isPersonal: true })
    return respond(event, response, cacheStatus)
  }
  catch (error) {
    return refuse(event, error)
  }
})
