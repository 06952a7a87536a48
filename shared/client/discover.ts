import { readAnswer } from './answer'
import { createClient } from './client'
import { WpError } from './error'
import { listRoutes, readIndex } from './rest-index'
import { parseAddress } from './root'
import type { TransportOptions } from './transport'
import type { WpClient } from './types/client'
import type { CoreRoutes } from './types/core-routes'
import type { WpCallOptions, WpRequest } from './types/request'

export type DiscoverOptions = Pick<TransportOptions, 'fetch' | 'auth' | 'directUrl'> & WpCallOptions

export interface FoundIndex {
  /** The REST root. */
  url: string
  index: unknown
}

/** WordPress names its REST root in a header of every page, and in the page's head. */
async function advertisedRoot(page: Response): Promise<string | undefined> {
  const header = /<([^>]+)>;\s*rel="https:\/\/api\.w\.org\/"/.exec(page.headers.get('link') ?? '')?.[1]
  const tag = /<link\b[^<>]*rel=["']https:\/\/api\.w\.org\/["'][^<>]*>/.exec(await page.text())?.[0]
  return header ?? /href=["']([^"']+)/.exec(tag ?? '')?.[1]?.replace(/&(?:amp|#0?38);/g, '&')
}

export async function findIndex(url: string, { signal, fetch, auth }: DiscoverOptions = {}, context?: 'help'): Promise<FoundIndex> {
  async function read(request: WpRequest): Promise<FoundIndex> {
    const response = await request.param('context', context).raw({ signal })
    const index = await readAnswer(response, 'the REST index')
    listRoutes(index)
    return { url: response.redirected ? response.url : request.toString(), index }
  }

  const wp = createClient({ url, fetch, auth })
  try {
    return await read(wp.route('/'))
  }
  catch (error) {
    if (!(error instanceof WpError) || ['platen_unreachable', 'platen_redirected'].includes(error.code)) throw error
    const root = await advertisedRoot(await wp.url(url).raw({ signal }))
    if (!root && !error.code.startsWith('platen_')) throw error
    if (!root) throw new WpError('platen_no_api', `No REST API was found at ${url}. Check that it is a WordPress site's address, and that no firewall is in the way.`, error.status)
    if (auth && parseAddress(root).origin !== parseAddress(url).origin) {
      throw new WpError('platen_other_origin', `The site's REST API is at ${root}, and credentials do not follow to another origin. If you trust it, use that address.`)
    }
    return read(createClient({ url: root, isRoot: true, fetch, auth }).route('/'))
  }
}

/**
 * Finds a site's REST API, and gives a client with all of its routes.
 *
 * @example
 * const wp = await discover('https://example.com')
 */
export async function discover<Site = CoreRoutes>(url: string, options: DiscoverOptions = {}): Promise<WpClient<Site>> {
  const found = await findIndex(url, options)
  // Reads follow the site to another origin. Credentials that are added later follow it only to HTTPS.
  const { origin } = parseAddress(url)
  const isSameSite = [origin, origin.replace('http:', 'https:')].includes(parseAddress(found.url).origin)
  const directUrl = options.directUrl ?? (isSameSite ? undefined : url)
  return createClient({ ...options, directUrl, url: found.url, isRoot: true, routes: readIndex<Site>(found.index) })
}
