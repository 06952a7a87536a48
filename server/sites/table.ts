// The sites that one front end serves: a network's, or the languages that have a host of their own.
import { z } from 'zod'
import type { Scope } from '../cache/view'
import type { Settings } from '../settings/settings'
import type { WordPressAddress } from '../settings/wordpress-address'

const siteSchema = z.object({
  /** 0 outside a network. */
  id: z.number(),
  language: z.string().optional(),
  home: z.url(),
  /** The host and path by which WordPress knows it. */
  address: z.string(),
  /** Its host name on the front end, if that is not the main site's, and its path below the base. */
  host: z.string().regex(/^(?:\w[\w.-]*)?$/),
  path: z.string().regex(/^(?:\/(?!\.|%2e)[\w.~%@+-]+)*$/i),
  is_gone: z.boolean().optional(),
})

/** The main site comes first. One that makes no sense must not take the others with it. */
export const directorySchema = z.object({
  front: z.string(),
  /** The hosts and paths of those that have a front end of their own. */
  apart: z.array(z.string()).optional(),
  sites: z.array(siteSchema.optional().catch(undefined)).transform(sites => sites.filter(site => site !== undefined)).refine(sites => sites.length > 0),
})

export interface Site {
  id: number
  language: string | undefined
  /** Its Site Address in WordPress. */
  home: string
  /** Its host name on the front end, which is empty for the main site's, and its path below the base. */
  host: string
  path: string
  /** Its address on the front end, if that is known. */
  front: string | undefined
  /** What stands in for NUXT_PUBLIC_SITE_URL. */
  siteUrl: string | undefined
  wordpress: WordPressAddress
  scope: Scope
  isGone: boolean
}

export interface SiteTable {
  main: Site
  all: Site[]
  /** The site that a request is for, by its Host header and its URL below the base. Any host that nobody has named is the main site's. */
  at: (host: string | undefined, url: string) => Site
  /** The site that one of WordPress's URLs is in, and the rest of its path. */
  ofLink: (host: string, path: string) => [site: Site, rest: string] | undefined
}

const hostnameOf = (host: string): string => host.replace(/\.?(?::\d*)?$/, '').toLowerCase()

/** Finds the longest of some paths that a URL is below, in time that does not grow with their number. */
class PathIndex<T> {
  readonly #items = new Map<string, T>()
  #depth = 0

  /** The first at a path keeps it. */
  add(path: string, item: T): void {
    if (!this.#items.has(path.toLowerCase())) this.#items.set(path.toLowerCase(), item)
    this.#depth = Math.max(this.#depth, path.split('/').length - 1)
  }

  find(url: string): [item: T, length: number] | undefined {
    let found: [T, number] | undefined = this.#items.has('') ? [this.#items.get('')!, 0] : undefined
    for (let depth = 0, end = 0; depth < this.#depth && url[end] === '/'; depth++) {
      do end++
      while (end < url.length && url[end] !== '/' && url[end] !== '?')
      const item = this.#items.get(url.slice(0, end).toLowerCase())
      if (item) found = [item, end]
    }
    return found
  }
}

function addTo<T>(indexes: Map<string, PathIndex<T>>, host: string, path: string, item: T): void {
  if (!indexes.has(host)) indexes.set(host, new PathIndex())
  indexes.get(host)!.add(path, item)
}

const pathOf = (url: URL): string => url.pathname.replace(/\/$/, '')

function addressOf(given: z.infer<typeof siteSchema>, main: z.infer<typeof siteSchema>, configured: WordPressAddress): WordPressAddress {
  const [own, root] = [given, main].map(({ address }) => new URL(`http://${address}`)) as [URL, URL]
  const isBelow = `${pathOf(own)}/`.startsWith(`${pathOf(root)}/`)
  const url = isBelow ? configured.url + pathOf(own).slice(pathOf(root).length) : new URL(configured.url).origin + pathOf(own)
  // With the port as WordPress has it, which a URL would drop if it is 80.
  const host = own.host === root.host ? undefined : given.address.split('/')[0]!.toLowerCase()
  const headers: Record<string, string> = given.id ? { 'x-platen-site': String(given.id) } : host ? { 'x-platen-language-host': host } : {}
  return { ...configured, url, host, headers }
}

export function createSiteTable({ front: named, sites, apart = [] }: z.infer<typeof directorySchema>, settings: Pick<Settings, 'wordpress' | 'siteUrl'>, base: string): SiteTable {
  const mainFront = settings.siteUrl ?? (URL.canParse(named) ? new URL(named).origin + base : undefined)

  const all = sites.filter(({ address }) => URL.canParse(`http://${address}`)).map((given): Site => {
    const { id, language, home, host, path } = given
    const url = mainFront ? new URL(mainFront) : undefined
    if (url && host) url.hostname = host
    const front = url && url.href.replace(/\/$/, '') + path
    const scope = { key: `${id}@${host}${path} `, tags: id ? `${id}::` : '' }
    const wordpress = addressOf(given, sites[0]!, settings.wordpress)
    return { id, language, home, host, path, front, siteUrl: settings.siteUrl || host ? front : undefined, wordpress, scope, isGone: given.is_gone ?? false }
  })

  const main = all[0]!
  const mainHosts = [main.home, mainFront].flatMap(url => url ? new URL(url).hostname : [])
  const [byHost, byLink] = [new Map<string, PathIndex<Site>>(), new Map<string, PathIndex<Site | 'apart'>>()]
  for (const site of [...all.filter(({ isGone }) => !isGone), ...all.filter(({ isGone }) => isGone)]) {
    const home = new URL(site.home)
    // A site named "api" would take the main site's proxy and webhook.
    const hosts = site.host ? [site.host, home.hostname].filter(host => !mainHosts.includes(host)) : site.path === '/api' ? [] : ['']
    for (const host of hosts) addTo(byHost, host, site.path, site)
    if (!site.isGone) addTo(byLink, home.host, pathOf(home), site)
  }
  for (const home of apart.flatMap(address => URL.canParse(`http://${address}`) ? new URL(`http://${address}`) : [])) addTo(byLink, home.host, pathOf(home), 'apart')
  const onMainHost = byHost.get('')
  /** A busy host asks many times in a row, and each hit would pay for reading its name. */
  let last: { host: string, index?: PathIndex<Site> } = { host: '', index: onMainHost }

  return {
    main,
    all,
    at(host = '', url) {
      if (host !== last.host) last = { host, index: byHost.size > 1 ? byHost.get(hostnameOf(host)) : undefined }
      return (last.index?.find(url) ?? onMainHost?.find(url))?.[0] ?? main
    },
    ofLink(host, path) {
      const found = byLink.get(host.toLowerCase())?.find(path)
      return found && found[0] !== 'apart' ? [found[0], path.slice(found[1])] : undefined
    },
  }
}
