import { defineEventHandler } from 'h3'
import { refuse, requireMethod } from '../http/refuse'
import { readBoundedBody } from '../http/request-body'
import { usePlaten } from '../platen'

export default defineEventHandler(async (event) => {
  try {
    requireMethod(event, ['POST'])
    return await usePlaten().receiveWebhook(event.node.req.headers, () => readBoundedBody(event))
  }
  catch (error) {
    return refuse(event, error)
  }
})
