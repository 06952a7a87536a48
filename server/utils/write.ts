import { defineEventHandler, getRequestHeader, getRouterParam, setResponseHeaders, setResponseStatus } from 'h3'
import type { EventHandler, EventHandlerRequest, H3Event } from 'h3'
import { authHeaders } from '../../shared/client/auth'
import { Refusal } from '../base/refusal'
import { requireOwnOrigin } from '../forms/guard'
import { refuse, requireMethod } from '../http/refuse'
import { readBoundedBody } from '../http/request-body'
import { usePlaten } from '../platen'
import { jsonHeaders } from '../wordpress/rest-source'

type Checked = { value: unknown, issues?: undefined } | { issues: readonly { message: string, path?: readonly (PropertyKey | { key: PropertyKey })[] }[] }

type Credentials = { username: string, password: string } | { token: string }

export interface WpWriteOptions {
  /** The one REST route that this handler writes to. `:id` stands for the handler's own parameter `id`. */
  route: string
  /** The one method that it takes, and uses. The default is POST. */
  method?: 'POST' | 'PUT' | 'PATCH' | 'DELETE'
  /** A Standard Schema, such as one of Zod's or Valibot's. WordPress gets its output and nothing else. */
  schema: { '~standard': { validate: (value: unknown) => Checked | Promise<Checked> } }
  /** Who WordPress sees. By default, whoever the request's own Authorization header names. */
  auth?: (event: H3Event) => Credentials | undefined | Promise<Credentials | undefined>
  /** From one address. The default is 10. */
  perMinute?: number
  /** The default is 256 kB. */
  maxBytes?: number
}

function fillRoute(route: string, event: H3Event): string {
  return route.replace(/:(\w+)/g, (_, name: string) => {
    const value = getRouterParam(event, name) ?? ''
    // Anything else could lead to another route.
    if (!/^[\w-]{1,200}$/.test(value)) throw new Refusal(400, 'platen_bad_route', `The ${name} in the path may hold only letters, digits, - and _.`)
    return value
  })
}

async function readValid(event: H3Event, { schema, maxBytes }: WpWriteOptions): Promise<unknown> {
  const text = (await readBoundedBody(event, maxBytes)).toString()
  // A form on another site cannot send this type.
  if (!/^application\/json\b/i.test(getRequestHeader(event, 'content-type') ?? (text ? '' : 'application/json'))) {
    throw new Refusal(415, 'platen_bad_type', 'Send the body as application/json.')
  }
  let given: unknown
  try {
    given = JSON.parse(text.trim() || '{}')
  }
  catch (error) {
    throw new Refusal(400, 'platen_bad_body', `The body is not JSON: ${(error as Error).message}`)
  }

  const checked = await schema['~standard'].validate(given)
  if (!checked.issues) return checked.value
  const params = checked.issues.map(({ path = [], message }) => [path.map(part => String(typeof part === 'object' ? part.key : part)).join('.') || 'body', message])
  throw Object.assign(new Refusal(400, 'platen_invalid', params.map(param => param.join(': ')).join('; ')), { data: { params: Object.fromEntries(params) } })
}

/**
 * A server route that writes to one REST route. It answers what WordPress answers, once the caches have dropped what changed.
 *
 * @example
 * export default defineWpWrite({ route: '/places/v1/places', schema: z.object({ title: z.string() }) })
 */
export function defineWpWrite<Answer = unknown>(options: WpWriteOptions): EventHandler<EventHandlerRequest, Promise<Answer>> {
  const { route, method = 'POST', auth } = options
  if (!/^(?:\/:?\w[\w.-]*)+$/.test(route)) throw new Error(`defineWpWrite() needs a REST route such as /wp/v2/posts/:id, and got "${route}".`)
  if (!options.schema?.['~standard']) throw new Error(`defineWpWrite() needs a schema for ${route}, such as z.object({ … }).`)

  async function write(event: H3Event): Promise<unknown> {
    const { settings, sendWrite, forms } = usePlaten()
    requireMethod(event, [method])
    requireOwnOrigin(event, settings)
    await forms.limitRate(event, `${method} ${event.context.matchedRoute?.path} ${route}`, options.perMinute)
    const body = JSON.stringify(await readValid(event, options) ?? {})

    const credentials = await auth?.(event)
    const { status, json } = await sendWrite(event, {
      route: fillRoute(route, event),
      body,
      authorization: auth ? credentials && authHeaders(credentials).authorization : getRequestHeader(event, 'authorization'),
      // Many hosts refuse PUT and DELETE.
      headers: { 'content-type': 'application/json', ...method !== 'POST' && { 'x-http-method-override': method } },
    })
    setResponseStatus(event, status)
    setResponseHeaders(event, jsonHeaders(false))
    return json
  }

  return defineEventHandler(async event => await write(event).catch((error: unknown) => refuse(event, error)) as Answer)
}
