import { defineEventHandler, setResponseHeaders } from 'h3'
import { ownPages } from '#platen/own-pages'
import { barModule } from '../editors/bar'
import { refuse, requireMethod } from '../http/refuse'
import { usePlaten } from '../platen'
import { readSite } from '../wordpress/site'

/** The script of the editor's bar. It holds nothing private. */
export default defineEventHandler(async (event) => {
  try {
    requireMethod(event, ['GET'])
    const { readRest, base, rootBase } = usePlaten()
    const script = barModule(await readSite(readRest), base, rootBase, ownPages)
    setResponseHeaders(event, { 'content-type': 'text/javascript; charset=utf-8', 'cache-control': 'no-store' })
    return script
  }
  catch (error) {
    return refuse(event, error)
  }
})
