import { findJson, isLabelledJson } from '../../shared/find-json'
import { SITE_ROUTE } from '../../shared/rest'
import { Outage } from '../base/outage'
import { forbidsSharing } from '../cache/respond'
import { ANY } from '../cache/tags'
import type { RawAnswer } from './exchange'

export interface Answer {
  status: number
  json: string
  /** Output that came with the JSON, and was removed. */
  stray: string
  headers: Headers
  /** Undefined when the plugin did not tag the answer. */
  tags: string[] | undefined
  isPrivate: boolean
}

/** Reads `post:1,2 list` as `post:1`, `post:2` and `list`. */
function parseTagsHeader(header: string): string[] {
  const tags = header.toLowerCase().split(' ').filter(Boolean).flatMap((group) => {
    const [family = '', details] = group.split(':')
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
export function readAnswer(route: string, raw: RawAnswer): Answer {
  const { headers } = raw
  const type = headers.get('content-type') ?? ''
  const labelledJson = isLabelledJson(headers)
  const found = raw.status === 204 ? { json: '', stray: '' } : findJson(raw.body, labelledJson)
  if (!found) {
    const advice = raw.status === 401 ? 'For Basic auth, write NUXT_WORDPRESS_URL as https://user:password@host.' : 'Look for a maintenance page, a login wall or a firewall.'
    throw new Outage(`sent ${/html/i.test(type) ? 'an HTML page' : 'something'} that is not JSON`, `Status ${raw.status}, ${quote(raw.body)}. ${advice}`)
  }

  // Output ahead of the headers also costs an error its status.
  const error = errorIn(found.json)
  const status = !labelledJson && typeof error.data?.status === 'number' && error.data.status >= 400 ? error.data.status : raw.status
  if (route === SITE_ROUTE && status >= 400 && status < 500 && !lacksRoute({ status, json: found.json })) {
    throw new Outage('refuses anonymous readers', `Status ${status}, ${quote(found.json)}. Let them read the platen/v1 namespace.`)
  }

  const tagsHeader = headers.get('x-platen-tags')
  return {
    ...found,
    status,
    headers,
    tags: tagsHeader === null ? undefined : parseTagsHeader(tagsHeader),
    // The plugin marks PHP's own cookies as private. Any other is a load balancer's.
    isPrivate: forbidsSharing(headers.get('cache-control')) || (tagsHeader === null && headers.has('set-cookie')),
  }
}
