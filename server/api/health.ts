import { defineEventHandler, setResponseHeader } from 'h3'
import { refuse, requireMethod } from '../http/refuse'
import { describeHealth } from '../operations/health'
import { usePlaten } from '../platen'

export default defineEventHandler(async (event) => {
  try {
    requireMethod(event, ['GET', 'HEAD'])
    setResponseHeader(event, 'cache-control', 'no-store')
    const platen = usePlaten()
    return await platen.primary?.call('health') ?? describeHealth(platen)
  }
  catch (error) {
    return refuse(event, error)
  }
})
