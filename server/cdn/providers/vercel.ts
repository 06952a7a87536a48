import { vercelContext } from '../../base/vercel-context'
import type { CdnSettings } from '../../settings/cdn'
import type { CdnProvider } from '../provider'
import { createApiPurge } from '../purge-api'
import type { PurgeApi } from '../purge-api'

/** The id is `PROJECT`, or `TEAM/PROJECT` for a token that reaches several teams. Each part is an id or a name. */
function projectQuery(id: string): URLSearchParams {
  const [, team, project = id] = /^([^/]+)\/(.+)$/.exec(id) ?? []
  return new URLSearchParams({ projectIdOrName: project, ...team && { [team.startsWith('team_') ? 'teamId' : 'slug']: team } })
}

// Both ways delete. Vercel's other purge, "invalidate", would serve each page stale once more.
const REST_API: PurgeApi = {
  name: 'Vercel',
  idName: 'project',
  origin: 'https://api.vercel.com',
  request: ({ token, id, tags }) => ({
    path: `/v1/edge-cache/dangerously-delete-by-tags?${projectQuery(id)}`,
    headers: { authorization: `Bearer ${token}` },
    body: { tags },
  }),
}

async function purgeFromFunction(tags: readonly string[], signal: AbortSignal): Promise<void> {
  if (tags.length === 0) return
  const api = vercelContext()?.purge
  if (!api) throw new Error('Vercel can be purged without an API token only while a Vercel function handles a request. Set a token and the project\'s id.')

  let giveUp = (): void => {}
  try {
    signal.throwIfAborted()
    // Vercel's call takes no signal.
    await new Promise<void>((resolve, reject) => {
      giveUp = () => reject(signal.reason)
      signal.addEventListener('abort', giveUp)
      api.dangerouslyDeleteByTag([...tags]).then(resolve, reject)
    })
  }
  catch (error) {
    throw new Error(signal.aborted ? 'Vercel did not answer a purge in time.' : `Vercel refused a purge (${error instanceof Error ? error.message : error}).`)
  }
  finally {
    signal.removeEventListener('abort', giveUp)
  }
}

export function createVercel(settings: CdnSettings): CdnProvider {
  return {
    headers: (tags, seconds) => ({
      'vercel-cdn-cache-control': `max-age=${seconds}`,
      'vercel-cache-tag': tags.join(','),
      // Vercel lists `no-cache` among what stops it storing a response. To a browser, this means the same.
      'cache-control': 'public, max-age=0, must-revalidate',
    }),
    maxTags: 128,
    // Vercel publishes no limit for the whole header, so this is cautious.
    maxTagBytes: 8000,
    batchSize: 16,
    purge: settings.token ? createApiPurge(REST_API, settings) : purgeFromFunction,
  }
}
