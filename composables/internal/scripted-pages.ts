// Navigation on a site whose pages have additions or scripts: in the app where that is known to be safe, and else by a real page load.
import { isStatic } from '#build/platen/export'
import type { WpRoute } from '../../shared/content'
import { pagePath } from '../../shared/page-path'
import { needsLoad } from '../../shared/page-scripts'
import { useWpRouteStore } from '../../stores/routes'
import { loaded } from './loaded-page'
import { loadStyles } from './page-styles'

const MAX_REDIRECTS = 5

/** A prefetched page is used for this long. */
const PREFETCH_MS = 30_000

const prefetched = new Set<string>()

/** Whether a route, or without one a page of the site's own, can be shown in this document. */
function fitsDocument(route?: WpRoute): boolean {
  return !route?.document && ![loaded.route, route].some(each => each && needsLoad(each)) && (loaded.route?.additions?.key ?? '') === (route?.additions?.key ?? '')
}

/** In a static export, a query has no file of its own. A page load for a search would bring this document again, without end. */
const isLoadedFile = (path: string): boolean => isStatic && path.includes('?') && path.split('?')[0] === loaded.route?.path

async function finalRoute(route: WpRoute | undefined, left = MAX_REDIRECTS): Promise<WpRoute | undefined> {
  return left && route?.redirect?.startsWith('/') ? finalRoute(await useWpRouteStore().peek(pagePath(route.redirect)), left - 1) : route
}

const reload = (): Promise<never> => new Promise(() => location.reload())

/**
 * Gets a navigation ready, and says whether the router may go on with it.
 * `isCurrent` says that no other has begun since.
 */
export async function navigate(href: string, first: WpRoute | undefined, isCurrent: () => boolean): Promise<boolean> {
  const route = await finalRoute(first)
  if (!isCurrent()) return true
  if (fitsDocument(route)) {
    useNuxtApp().hooks.hookOnce('page:finish', await loadStyles(route?.additions, loaded.route?.additions))
    return true
  }
  if (isLoadedFile(pagePath(href.slice(useRouter().options.history.base.length)))) return true
  // Back and Forward have changed the address already, and the router would change it back.
  if (pagePath(href) === pagePath(location.pathname + location.search)) await reload()
  location.assign(href)
  return false
}

/** Gives the document what a route needs that is being shown already. It waits a turn, for a navigation within the page to end. */
export async function follow(route: WpRoute): Promise<void> {
  if (route.redirect || (isLoadedFile(route.path) && !fitsDocument(route))) return
  await new Promise(resolve => setTimeout(resolve))
  const show = await (fitsDocument(route) ? loadStyles(route.additions, loaded.route?.additions) : reload())
  show()
}

/** Has the browser fetch a page, if it will get a real load. */
export function prefetch(href: string, route: WpRoute | undefined): void {
  if (route?.redirect || fitsDocument(route) || prefetched.has(href)) return
  prefetched.add(href)
  const hint = HTMLScriptElement.supports?.('speculationrules')
    ? Object.assign(document.createElement('script'), { type: 'speculationrules', text: JSON.stringify({ prefetch: [{ source: 'list', urls: [href] }] }) })
    : Object.assign(document.createElement('link'), { rel: 'prefetch', href })
  document.head.append(hint)
  setTimeout(() => prefetched.delete(href) && hint.remove(), PREFETCH_MS)
}
