import { defineEventHandler, setResponseHeader } from 'h3'
import { usePlaten } from '../platen'
import { refuse, requireMethod } from '../refusal'

export default defineEventHandler((event) => {
  try {
    requireMethod(event, ['GET', 'HEAD'])
    const { rest, pages } = usePlaten().caches
    setResponseHeader(event, 'cache-control', 'no-store')
    return { status: 'ok', cache: { rest: rest.size, pages: pages.size } }
  }
  catch (error) {
    return refuse(event, error)
  }
})
