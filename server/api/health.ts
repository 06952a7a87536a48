import { defineEventHandler, setResponseHeader } from 'h3'
import { describeHealth } from '../operations/health'
import { usePlaten } from '../platen'
import { refuse, requireMethod } from '../refusal'

export default defineEventHandler((event) => {
  try {
    requireMethod(event, ['GET', 'HEAD'])
    setResponseHeader(event, 'cache-control', 'no-store')
    return describeHealth(usePlaten())
  }
  catch (error) {
    return refuse(event, error)
  }
})
