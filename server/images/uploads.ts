import type { RestSite } from '../../shared/rest'
import { isImagePath } from './address'

export type SiteFolders = Pick<RestSite, 'home' | 'url' | 'files' | 'folder'>

/** The site's uploads folder, with no slash at its end. Without the plugin, it is taken to be the usual one. */
export function uploadsOf({ url, files }: SiteFolders): URL {
  return new URL((files[1] ?? `${files[0] ?? `${url}/wp-content`}/uploads`).replace(/\/+$/, ''), url)
}

/** Makes the function that gives an image's path below the uploads folder, if its URL is one of the site's own. */
export function createUploadFinder(site: SiteFolders, isOnNetwork: boolean): (url: string) => string | undefined {
  const uploads = uploadsOf(site)
  const folder = uploads.pathname.replace(/\/$/, '')
  const own = [site.url, site.home].map(address => new URL(address).host)
  const hosts = own.includes(uploads.host) ? own : [uploads.host]

  return (given) => {
    const url = /^(?:https?:|\/)/i.test(given) && URL.canParse(given, site.url) ? new URL(given, site.url) : undefined
    // A query may be a password, or an order to an image service.
    if (!url || url.search || url.hash || !hosts.includes(url.host) || !url.pathname.startsWith(`${folder}/`)) return undefined
    const path = url.pathname.slice(folder.length)
    // The main site's folder holds those of the others, whose purges do not reach it.
    return isImagePath(path) && !(isOnNetwork && /^\/sites\/\d+\//.test(path)) ? path : undefined
  }
}
