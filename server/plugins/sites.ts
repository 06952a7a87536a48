import type { EventHandler, H3Event } from 'h3'
import { defineNitroPlugin } from 'nitropack/runtime'
import { hasServerCode } from '#platen/build'
import { keepContexts } from '../base/context'
import { isInternal } from '../http/internal-request'
import { usePlaten } from '../platen'
import { currentSite, inSite } from '../sites/current'
import { answerGone, answerUnknown, enterSite, isForProcess } from '../sites/entering'
import type { Site, SiteTable } from '../sites/table'

/** Gives each request its site, where there are several. Nitro's `request` hook comes too late to change the path. */
export default defineNitroPlugin(({ h3App }) => {
  const handle = h3App.handler

  function handleFor(event: H3Event, site: Site, base: string): Promise<unknown> {
    if (site.isGone) return answerGone(event)
    enterSite(event, site, base)
    // Such code may go on after its response, and must not then reach the main site.
    if (hasServerCode) keepContexts()
    return inSite(site, async () => handle(event))
  }

  h3App.handler = ((event: H3Event) => {
    const { directory, rootBase: base } = usePlaten()
    const { req: request } = event.node
    const below = request.url?.startsWith(`${base}/`) ? request.url.slice(base.length) : undefined
    const known = directory.known()
    const outer = isInternal(request) ? currentSite() : undefined
    if (below === undefined || isForProcess(below)) return handle(event)
    if (outer) return handleFor(event, outer, base)

    const choose = (table: SiteTable | null): unknown => table ? handleFor(event, table.at(request.headers.host, below), base) : handle(event)
    return known === undefined ? directory.read().then(choose, (error: unknown) => answerUnknown(event, error)) : choose(known)
  }) as EventHandler
})
