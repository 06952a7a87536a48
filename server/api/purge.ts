import { defineEventHandler } from 'h3'
import { usePlaten } from '../platen'
import { readBoundedBody } from '../purge/body'
import { refuse, requireMethod } from '../refusal'

export default defineEventHandler(async (event) => {
  try {
    requireMethod(event, ['POST'])
    return await usePlaten().receiveWebhook(event.node.req.headers, () => readBoundedBody(event))
  }
  catch (error) {
    return refuse(event, error)
  }
})
