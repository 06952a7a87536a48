import type { WpRoute } from '../../shared/content'
import { frontEndDocument } from '../../shared/documents'
import { needsLoad } from '../../shared/page-scripts'
import { useWpRouteStore } from '../../stores/routes'
import { useWpSiteStore } from '../../stores/site'
import { destinationOf } from './page-form'

/** Carries out what a route means beyond its HTML: its status, a redirect, or a document in its place. */
export async function answerRoute(route: WpRoute | undefined, hash: string): Promise<void> {
  const event = useRequestEvent()
  const form = event?.context.wpForm

  if (route && form?.outcome === 'done') {
    await navigateTo(destinationOf(form, route.path), { redirectCode: 303 })
  }
  else if (route?.redirect) {
    const { redirect, status } = route
    await navigateTo(redirect.includes('#') ? redirect : redirect + hash, { redirectCode: status, replace: true, external: !redirect.startsWith('/') })
  }
  else if (import.meta.client || !event) {
    if (route?.document) await navigateTo(useRouter().options.history.createHref(route.path), { external: true, replace: true })
  }
  else {
    const { siteUrl } = useRuntimeConfig().public
    setResponseStatus(event, route?.status ?? 503)
    if (!route) useResponseHeader('retry-after').value = '10'
    // The one depends on the visitor's password, and the other on the host that they asked.
    if ((route?.isSingular && route.posts[0]?.isProtected) || (route?.document && !siteUrl)) useResponseHeader('cache-control').value = 'private, no-store'
    if (route) event.context.wpPage = { additions: useWpRouteStore().additionsOf(route.path), hasScripts: needsLoad(route), addresses: useWpSiteStore().site!.addresses }
    // Only here, or hydration would put back a class that a script has taken off.
    if (route?.additions) useHead({ bodyAttrs: { class: route.additions.classes.map(name => name.replaceAll('&', '&amp;')) } })
    if (route?.document) {
      const { addresses } = useWpSiteStore().site!
      const body = frontEndDocument(route.document.body, addresses, siteUrl || useRequestURL().origin + (addresses.base ?? ''))
      event.context.wpDocument = { type: route.document.type, body }
    }
  }
}
