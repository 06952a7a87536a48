import { LRUCache } from 'lru-cache'
import { z } from 'zod'
import { splitAt } from '../../shared/percent-encoding'
import { MEGABYTE } from '../../shared/upload-limit'
import { inBackground } from '../base/background'
import type { Log } from '../base/log'
import { shareRuns } from '../base/timing'
import type { Purgeable } from '../cache/purge'
import { ANY } from '../cache/tags'
import { parseTagsHeader } from './answer'
import { AnswerTooLarge } from './exchange'
import type { RestSource } from './rest-source'
import { urlOf } from './rest-target'
import type { RestTarget } from './rest-target'

export interface LargeAnswerReport {
  key: string
  /** The answer is no longer too large, and the report has nothing more. */
  fits?: true
  url?: string
  limit_mb?: number
  /** The posts that the answer has read, as far as its tags tell. */
  posts?: number[]
}

export const culpritsSchema = z.object({ posts: z.array(z.object({ id: z.number(), title: z.string() })) })

type Culprits = z.infer<typeof culpritsSchema>

export interface LargeAnswersOptions {
  /** Tells the plugin, which knows how large each post is. */
  report: (report: LargeAnswerReport) => Promise<Culprits>
  log: Log
}

/**
 * Names the posts that make an answer too large, in the log and on the Platen screen. It hears purges as a cache does,
 * and tries an answer again when its tags are purged. So the screen is cleared with no visitor's help.
 */
export interface LargeAnswers extends Purgeable {
  watch: (source: RestSource) => RestSource
  /** Takes the keys that the Platen screen lists. This process may have a higher limit than the one that reported them. */
  follow: (keys: string[]) => void
}

/** For a fix that purges nothing, such as an edited file. */
const RECHECK_MS = 60 * 60_000
const AFTER_OUTAGE_MS = 60_000

function describe({ url, limit_mb: limit }: LargeAnswerReport, { posts }: Culprits): string {
  const names = posts.map(({ id, title }) => `“${title}” (post ${id})`).join(', ')
  const cause = names ? ` Its size comes from ${names}.` : ''
  return `${url} cannot be shown, as WordPress's answer is over the ${limit} MB of NUXT_WORDPRESS_MAX_ANSWER_MB.${cause} Shorten it, or raise that limit.`
}

export function createLargeAnswers({ report: send, log }: LargeAnswersOptions): LargeAnswers {
  /** The tags of each answer that needs no new try. */
  const failing = new LRUCache<string, string[]>({ max: 1000, ttl: RECHECK_MS })
  let listed = new Set<string>()
  let purges = 0
  let read: RestSource | undefined
  let sending: Promise<unknown> = Promise.resolve()

  /** One at a time. WordPress keeps them in one option, where two at once would undo each other. */
  function report(about: LargeAnswerReport): Promise<Culprits> {
    const sent = sending.then(() => send(about))
    sending = sent.catch(() => {})
    return sent
  }

  async function tell(target: RestTarget, tags: string[], maxBytes: number): Promise<void> {
    const posts = tags.flatMap(tag => /^post:\d+$/.test(tag) ? Number(tag.slice('post:'.length)) : [])
    const about = { key: target.key, url: urlOf(target), limit_mb: Number((maxBytes / MEGABYTE).toFixed(2)), posts }
    // Without the plugin or the secret, the address is all that is known.
    const found = await report(about).catch(() => undefined)
    if (found) listed.add(target.key)
    else if (failing.has(target.key)) failing.set(target.key, tags, { ttl: AFTER_OUTAGE_MS })
    const culprits = found ?? { posts: [] }
    // One post may be asked for at any number of addresses.
    const topic = `too large ${splitAt(about.url, '?')[0]} ${culprits.posts.map(({ id }) => id).join()}`
    log.throttled('answer_too_large', describe(about, culprits), topic)
  }

  const recheck = shareRuns(async () => {
    for (const key of [...listed]) {
      if (failing.has(key)) continue
      const [route, query] = splitAt(key, '?')
      await read?.({ route, query, key, isPersonal: false }).catch((error: unknown) => {
        if (!(error instanceof AnswerTooLarge)) failing.set(key, [ANY], { ttl: AFTER_OUTAGE_MS })
      })
    }
  })

  function forget(isReached: (tags: string[]) => boolean): number {
    purges++
    for (const [key, tags] of [...failing.entries()]) if (isReached(tags)) failing.delete(key)
    // Not in this tick, in which the caches are purged.
    if (listed.size > 0) inBackground(Promise.resolve().then(recheck))
    return 0
  }

  return {
    purge: purged => forget(tags => tags.some(tag => purged.includes(tag))),
    purgeAll: () => forget(() => true),
    follow(keys) {
      listed = new Set(keys)
      if (keys.some(key => !failing.has(key))) inBackground(recheck())
    },
    watch: source => read = async (target, priority) => {
      const { key, isPersonal } = target
      const purgesBefore = purges
      try {
        const entry = await source(target, priority)
        failing.delete(key)
        if (listed.delete(key)) inBackground(report({ key, fits: true }))
        return entry
      }
      catch (error) {
        // A personal address holds a credential.
        if (error instanceof AnswerTooLarge && !isPersonal && !failing.has(key)) {
          const tags = parseTagsHeader(error.answerHeaders?.get('x-platen-tags') ?? '')
          // A purge meanwhile may have been the fix.
          failing.set(key, tags, { ttl: purges === purgesBefore ? RECHECK_MS : 1000 })
          inBackground(tell(target, tags, error.maxBytes))
        }
        throw error
      }
    },
  }
}
