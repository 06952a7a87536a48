import { defineEventHandler } from 'h3'
import { refuse, requireMethod } from '../http/refuse'
import { readBoundedBody } from '../http/request-body'
import { usePlaten } from '../platen'

export default defineEventHandler(async (event) => {
  try {
    requireMethod(event, ['POST'])
    const { receiveWebhook, directory, site } = usePlaten()
    const { headers } = event.node.req
    const readScope = async (): Promise<string> => (site ?? (await directory.read())?.at(headers.host, '/'))?.scope.tags ?? ''
    return await receiveWebhook(headers, () => readBoundedBody(event), readScope)
  }
  catch (error) {
    return refuse(event, error)
  }
})
