import { useNitroApp } from 'nitropack/runtime'
import { devSetUp } from '#platen/dev'
import { trackSources } from '../../../../server/cache/sources'
import { ALL, widenTags } from '../../../../server/cache/tags'
import type { Platen } from '../../../../server/platen'
import { siteTarget } from '../../../../server/wordpress/languages'
import type { ReadRest } from '../../../../server/wordpress/rest-cache'
import { resolveTarget } from '../../../../server/wordpress/rest-target'
import type { RestTarget } from '../../../../server/wordpress/rest-target'
import { normalizeRoute, normalizeSite } from '../../../../shared/normalize'
import type { RestResolve, RestSite } from '../../../../shared/rest'
import type { PageReport } from '../contract'
import { purges } from './history'

type Resolved = Pick<PageReport, 'side' | 'owner' | 'candidates' | 'chosen' | 'route' | 'problem'>

async function read<T>(readRest: ReadRest, target: RestTarget): Promise<{ body: T, headers: Headers }> {
  const { status, headers, body } = (await readRest(target)).response.identity
  if (status !== 200) throw new Error(`WordPress answered ${status}.`)
  return { body: JSON.parse(body.toString()), headers: new Headers(headers) }
}

async function resolve({ readRest, base, sides }: Platen, path: string): Promise<Resolved> {
  if (sides.isOwn(path)) return { side: 'own', candidates: [] }
  const { body, headers } = await read<RestResolve>(readRest, resolveTarget(path))
  if (body.wordpress) return { side: 'wordpress', owner: body.wordpress.owner, candidates: [] }

  const site = normalizeSite((await read<RestSite>(readRest, siteTarget())).body, `${base}/`)
  const route = normalizeRoute(path, body, headers, site.addresses)
  const candidates = route.templates.map(name => ({ name, file: Object.hasOwn(devSetUp.templates, name) ? devSetUp.templates[name] : undefined }))
  return { side: 'template', candidates, chosen: candidates.find(({ file }) => file)?.name, route }
}

/** The tags that the page cache would give it: those of every answer that a render reads. */
async function tagsOf({ base }: Platen, path: string): Promise<string[]> {
  const render = async (): Promise<unknown> => (await useNitroApp().localFetch(base + path, { headers: { accept: 'text/html' } })).text()
  const [, { entries }] = await trackSources(false, render)
  return [...new Set(entries.flatMap(({ tags }) => tags))].sort()
}

export async function reportOn(platen: Platen, path: string): Promise<PageReport> {
  const resolved = await resolve(platen, path).catch(({ message }: Error): Resolved => ({ side: 'template', candidates: [], problem: message }))
  const tags = await tagsOf(platen, path)
  const key = platen.scope.key + resolveTarget(path).key
  return {
    path,
    ...resolved,
    tags,
    purges: purges.map(({ keys, ...purge }) => ({
      ...purge,
      // A page whose post has gone no longer has that post's tag.
      reachesPage: keys.has(key) || purge.tags.includes(ALL) || widenTags(purge.tags).some(tag => tags.includes(tag)),
    })),
    journal: platen.catchUp.status.state,
  }
}
