// The URLs that a crawl would miss: unlinked content, and the forms that redirect or do not exist.
import { localLink } from '../../shared/links'
import { SITE_ROUTE } from '../../shared/rest'
import type { RestSite } from '../../shared/rest'

interface Listed {
  id: number
  link: string
  date?: string
}

interface Collection {
  rest_namespace: string
  rest_base: string
}

export async function readSeeds(wordpressUrl: string): Promise<{ site: RestSite, paths: string[] }> {
  const rest = (route: string, query = ''): Promise<Response> => fetch(`${wordpressUrl}/index.php?rest_route=${route}&${query}`)
  const answer = await rest(SITE_ROUTE).catch(() => undefined)
  const site = answer?.ok ? await answer.json().catch(() => undefined) as RestSite | undefined : undefined
  if (!site?.home) throw new Error(`${wordpressUrl} does not answer as a WordPress with the Platen plugin. Check the address, and install the plugin.`)
  // A language may have a host of its own.
  const language = site.languages?.find(({ home }) => URL.canParse(home) && new URL(home).host === new URL(wordpressUrl).host && new URL(home).host !== new URL(site.home).host)
  if (language) Object.assign(site, { home: wordpressUrl, url: wordpressUrl })
  if (new URL(site.home).host !== new URL(site.url).host) {
    throw new Error(`The Site Address is ${site.home}, so the theme has no address of its own. Compare before you change it.`)
  }

  async function list({ rest_namespace, rest_base }: Collection): Promise<Listed[]> {
    const items: Listed[] = []
    for (let page = 1, last = 1; page <= last; page++) {
      const response = await rest(`/${rest_namespace}/${rest_base}`, `per_page=100&page=${page}&_fields=id,link,date`)
      // Many types, such as templates, are not for anonymous readers.
      if (!response.ok) break
      last = Number(response.headers.get('x-wp-totalpages'))
      items.push(...await response.json() as Listed[])
    }
    return items.filter(item => item.link)
  }

  const collections = [{ rest_namespace: 'wp/v2', rest_base: 'users' }]
  for (const route of ['/wp/v2/types', '/wp/v2/taxonomies']) {
    const response = await rest(route)
    if (response.ok) collections.push(...Object.values(await response.json() as Record<string, Collection>))
  }

  const paths = ['/', '/?s=a', '/?s=', '/?paged=2', '/?paged=99999', '/no-such-page/', '/?p=999999999', '/?feed=atom', '/?sitemap=index']
  for (const collection of collections) {
    for (const [at, { id, link, date }] of (await list(collection)).entries()) {
      const path = localLink(link, site)
      paths.push(path)
      // Each item of a type takes the same route through WordPress, so a few stand for all.
      if (at >= 3) continue
      if (!path.includes('?')) paths.push(path.endsWith('/') ? path.slice(0, -1) : `${path}/`)
      if (date) paths.push(`/?p=${id}`, ...[4, 6, 8].map(length => `/?m=${date.replaceAll('-', '').slice(0, length)}`))
    }
  }
  return { site, paths }
}
