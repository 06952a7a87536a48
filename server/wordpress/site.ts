import { SITE_ROUTE } from '../../shared/rest'
import type { RestSite } from '../../shared/rest'
import type { ReadRest } from './rest-cache'

/** Where the front end reaches a path of WordPress's host, given the address that it reads WordPress at. */
export function reachablePath(path: string, { url, folder = '' }: Pick<RestSite, 'url' | 'folder'>, address: string): string {
  const own = new URL(url).pathname.replace(/\/$/, '')
  return path.startsWith(`${own}/`) ? address + folder + path.slice(own.length) : new URL(address).origin + path
}

export async function readSite(readRest: ReadRest): Promise<RestSite> {
  const { response } = await readRest({ route: SITE_ROUTE, query: '', key: SITE_ROUTE, isPersonal: false })
  return JSON.parse(response.identity.body.toString()) as RestSite
}
