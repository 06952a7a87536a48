import { defineEventHandler, getRouterParam } from 'h3'
import { cacheStatus, respond } from '../../../cache/respond'
import { refuse, requireMethod } from '../../../http/refuse'
import { usePlaten } from '../../../platen'

/** The fields of a plugin's form. */
export default defineEventHandler(async (event) => {
  const { forms, beginHandover } = usePlaten()
  try {
    requireMethod(event, ['GET', 'HEAD'])
    const handOver = await beginHandover()
    const lookup = await forms.plugins.read(getRouterParam(event, 'provider'), getRouterParam(event, 'id'))
    const body = respond(event, lookup.entry.value, cacheStatus(lookup))
    handOver(event, lookup.entry, 'answer')
    return body
  }
  catch (error) {
    return refuse(event, error)
  }
})
