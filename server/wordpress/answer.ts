import { findJson, isLabelledJson } from '../../shared/find-json'
import { SITE_ROUTE } from '../../shared/rest'
import { Outage } from '../base/outage'
import { forbidsSharing } from '../cache/respond'
import { ANY } from '../cache/tags'
import type { RawAnswer } from './exchange'
import { fromTrailer } from './trailer'

export interface Answer {
  status: number
  json: string
  /** Output that came with the JSON, and was removed. */
  stray: string
  headers: Headers
  /** Undefined when the plugin did not tag the answer. */
  tags: string[] | undefined
  isPrivate: boolean
  /** For how long after its request it is sure to be right, if the plugin knows of a limit. */
  lifetimeMs: number | undefined
  /** The journal entries that were closed before it was read. */
  after: string[]
}

/** Tells the plugin that tags which outgrow their header may come in the body. */
export const TAKES_TAGS_IN_BODY = { 'x-platen-tags-in-body': '1' }

/** The start of such a body. The answer is cut out as text, as parsing would round its large numbers. */
const TAGS_IN_BODY = /^\s*\{\s*"platen_tags":\s*"([^"]*)",\s*"answer":\s*/

/** Reads `post:1,2 list` as `post:1`, `post:2` and `list`. */
export function parseTagsHeader(header: string): string[] {
  const tags = header.toLowerCase().split(' ').filter(Boolean).flatMap((group) => {
    const [family = '', details] = group.split(/(?<!:):(?!:)/)
    return details ? details.split(',').map(detail => `${family}:${detail}`) : family
  })
  return tags.length > 0 ? tags : [ANY]
}

/** The start of some output as one line of text, for the log. */
export function quote(output: string): string {
  const text = /<title[^>]{0,200}>([^<]{1,200})/i.exec(output)?.[1] ?? output.slice(0, 2000).replace(/<[^>]*>/g, ' ')
  return `“${text.replace(/\s+/g, ' ').trim().slice(0, 200)}”`
}

function errorIn(json: string): { code?: unknown, message?: unknown, data?: { status?: unknown } } {
  return json.trimStart().startsWith('{"code"') ? JSON.parse(json) : {}
}

/** Whether WordPress says that it has no such route. For one of the plugin's, the plugin is missing. */
export function lacksRoute({ status, json }: Pick<Answer, 'status' | 'json'>): boolean {
  return status === 404 && errorIn(json).code === 'rest_no_route'
}

/** Makes sense of what WordPress sent for `route`. Throws an `Outage` when it is no answer. */
export function readAnswer(route: string, given: RawAnswer): Answer {
  const raw = fromTrailer(given)
  const { headers } = raw
  const type = headers.get('content-type') ?? ''
  const labelledJson = isLabelledJson(headers)
  const sent = raw.status === 204 ? { json: '', stray: '' } : findJson(raw.body, labelledJson)
  if (!sent) {
    const advice = raw.status === 401 ? 'For Basic auth, write NUXT_WORDPRESS_URL as https://user:password@host.' : 'Look for a maintenance page, a login wall or a firewall.'
    throw new Outage(`sent ${/html/i.test(type) ? 'an HTML page' : 'something'} that is not JSON`, `Status ${raw.status}, ${quote(raw.body)}. ${advice}`)
  }

  const wrapped = headers.has('x-platen-tags-in-body') ? TAGS_IN_BODY.exec(sent.json) : null
  const found = wrapped ? { ...sent, json: sent.json.trimEnd().slice(wrapped[0].length, -1) } : sent

  // Output ahead of the headers also costs an error its status.
  const error = errorIn(found.json)
  const status = !labelledJson && typeof error.data?.status === 'number' && error.data.status >= 400 ? error.data.status : raw.status
  if (route === SITE_ROUTE && status >= 400 && status < 500 && !lacksRoute({ status, json: found.json })) {
    throw new Outage('refuses anonymous readers', `Status ${status}, ${quote(found.json)}. Let them read the platen/v1 namespace.`)
  }

  const maxAge = /^\d+$/.exec(headers.get('x-platen-max-age') ?? '')
  const tagsHeader = wrapped?.[1] ?? headers.get('x-platen-tags')
  return {
    ...found,
    status,
    headers,
    tags: tagsHeader === null ? undefined : parseTagsHeader(tagsHeader),
    // The plugin counts in whole seconds.
    lifetimeMs: maxAge ? (Number(maxAge[0]) - 1) * 1000 : undefined,
    after: headers.get('x-platen-after')?.split(' ') ?? [],
    // The plugin marks PHP's own cookies as private. Any other is a load balancer's.
    isPrivate: forbidsSharing(headers.get('cache-control')) || (tagsHeader === null && headers.has('set-cookie')),
  }
}
