import { SITE_ROUTE } from '../../shared/rest'
import type { RestSite } from '../../shared/rest'
import type { ReadRest } from './rest-cache'

export async function readSite(readRest: ReadRest): Promise<RestSite> {
  const { response } = await readRest({ route: SITE_ROUTE, query: '', key: SITE_ROUTE, isPersonal: false })
  return JSON.parse(response.identity.body.toString()) as RestSite
}
