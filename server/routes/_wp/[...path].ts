import { defineEventHandler } from 'h3'
import { FILES_BASE } from '../../../shared/rest'
import { cacheStatus, respond } from '../../cache/respond'
import { refuse, requireMethod } from '../../http/refuse'
import { requestUrl } from '../../http/request-url'
import { usePlaten } from '../../platen'

export default defineEventHandler(async (event) => {
  const { readFile, beginHandover } = usePlaten()
  try {
    requireMethod(event, ['GET', 'HEAD'])
    const url = requestUrl(event.node.req)
    const handOver = await beginHandover()
    const lookup = await readFile(url.slice(url.indexOf(`${FILES_BASE}/`) + FILES_BASE.length))
    const body = respond(event, lookup.entry.value, cacheStatus(lookup))
    handOver(event, lookup.entry, 'answer')
    return body
  }
  catch (error) {
    return refuse(event, error)
  }
})
