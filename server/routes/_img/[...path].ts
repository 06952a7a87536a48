import { defineEventHandler, getRequestHeader, setResponseHeader } from 'h3'
import { Refusal } from '../../base/refusal'
import { cacheStatus, respond } from '../../cache/respond'
import { refuse, requireMethod } from '../../http/refuse'
import { requestUrl } from '../../http/request-url'
import { IMAGES_BASE } from '../../images/address'
import { usePlaten } from '../../platen'

export default defineEventHandler(async (event) => {
  const { images, settings, beginHandover } = usePlaten()
  try {
    requireMethod(event, ['GET', 'HEAD'])
    if (!images) throw new Refusal(404, 'platen_no_images', 'Images are served by WordPress until NUXT_IMAGES is set.')
    const url = requestUrl(event.node.req)
    const asked = images.addresses.read(url.slice(url.indexOf(`${IMAGES_BASE}/`) + IMAGES_BASE.length))

    const varies = settings.cdn?.provider !== 'cloudflare'
    const accepted = getRequestHeader(event, 'accept') ?? ''
    const format = images.formats.find(each => !varies || new RegExp(String.raw`image/${each}\b(?!\s*;\s*q=0(?:\.0*)?(?![.\d]))`).test(accepted))

    const handOver = await beginHandover()
    const lookup = await images.read(asked, format)
    const body = respond(event, lookup.entry.value, cacheStatus(lookup))
    if (varies) setResponseHeader(event, 'vary', 'accept')
    handOver(event, lookup.entry, 'answer')
    return body
  }
  catch (error) {
    return refuse(event, error)
  }
})
