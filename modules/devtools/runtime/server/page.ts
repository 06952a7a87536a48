import { defineEventHandler, getQuery, setResponseHeader } from 'h3'
import { Refusal } from '../../../../server/base/refusal'
import { refuse } from '../../../../server/http/refuse'
import { usePlaten } from '../../../../server/platen'
import { pagePath } from '../../../../shared/page-path'
import { reportOn } from './report'

export default defineEventHandler(async (event) => {
  try {
    const { path } = getQuery(event)
    if (typeof path !== 'string' || !/^\/(?![/\\])/.test(path)) throw new Refusal(400, 'platen_bad_path', 'Name a page, as in ?path=/about/.')
    setResponseHeader(event, 'cache-control', 'no-store')
    return await reportOn(usePlaten(), pagePath(path))
  }
  catch (error) {
    return refuse(event, error)
  }
})
