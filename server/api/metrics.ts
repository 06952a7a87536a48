import { createHash, timingSafeEqual } from 'node:crypto'
import { defineEventHandler, getRequestHeader, setResponseHeaders } from 'h3'
import { Refusal } from '../base/refusal'
import { refuse, requireMethod } from '../http/refuse'
import { usePlaten } from '../platen'

const digest = (text: string): Buffer => createHash('sha256').update(text).digest()

export default defineEventHandler(async (event) => {
  const platen = usePlaten()
  const { metricsToken } = platen.settings
  try {
    requireMethod(event, ['GET', 'HEAD'])
    if (!metricsToken) throw new Refusal(404, 'platen_no_metrics', 'Metrics are off until NUXT_METRICS_TOKEN is set.')
    const given = /^Bearer +(\S+)$/i.exec(getRequestHeader(event, 'authorization') ?? '')?.[1] ?? ''
    if (!timingSafeEqual(digest(given), digest(metricsToken))) {
      throw new Refusal(401, 'platen_bad_token', 'Send NUXT_METRICS_TOKEN as "Authorization: Bearer …".', { 'www-authenticate': 'Bearer' })
    }

    const metrics = await platen.metrics()
    setResponseHeaders(event, { 'content-type': metrics.contentType, 'cache-control': 'no-store' })
    return await (platen.primary?.call('metrics') ?? metrics.metrics())
  }
  catch (error) {
    return refuse(event, error)
  }
})
