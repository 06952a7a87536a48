import { defineEventHandler } from 'h3'
import { usePlaten } from '../platen'
import { refuse, requireMethod } from '../refusal'
import { readBoundedBody } from '../request-body'

export default defineEventHandler(async (event) => {
  try {
    requireMethod(event, ['POST'])
    return await usePlaten().receiveWebhook(event.node.req.headers, () => readBoundedBody(event))
  }
  catch (error) {
    return refuse(event, error)
  }
})
