import { defineEventHandler, setResponseHeader } from 'h3'
import { refuse, requireMethod } from '../http/refuse'
import { describeHealth } from '../operations/health'
import { usePlaten } from '../platen'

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
