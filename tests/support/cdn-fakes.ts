import { text } from 'node:stream/consumers'
import { serve } from './http'

const bearer = headers => /^Bearer (.+)$/.exec(headers.authorization ?? '')?.[1]

/** What each provider publishes of its purge API. `read` finds the parts of a request, or nothing on another path. */
const APIS = {
  cloudflare: {
    batchSize: 100,
    tag: /^[!-+\--~]{1,1024}$/,
    unauthorized: 401,
    read({ pathname }, headers, body) {
      const id = /^\/client\/v4\/zones\/([^/]+)\/purge_cache$/.exec(pathname)?.[1]
      return id && { id, token: bearer(headers), tags: body.tags }
    },
    success: () => [200, { success: true, errors: [], messages: [], result: { id: 'purge' } }],
    failure: message => ({ success: false, errors: [{ code: 1000, message }], messages: [], result: null }),
  },
  fastly: {
    batchSize: 256,
    tag: /^[!-~]{1,1024}$/,
    unauthorized: 401,
    read({ pathname }, headers, body) {
      const id = /^\/service\/([^/]+)\/purge$/.exec(pathname)?.[1]
      return id && { id, token: headers['fastly-key'], tags: body.surrogate_keys, isSoft: 'fastly-soft-purge' in headers }
    },
    success: tags => [200, Object.fromEntries(tags.map((tag, index) => [tag, `purge-${index}`]))],
    failure: msg => ({ msg }),
  },
  netlify: {
    batchSize: Infinity,
    tag: /^[^,]{1,1024}$/,
    unauthorized: 401,
    read: ({ pathname }, headers, body) => pathname === '/api/v1/purge' && { id: body.site_id, token: bearer(headers), tags: body.cache_tags },
    success: () => [202],
    failure: message => ({ message }),
  },
  vercel: {
    batchSize: 16,
    tag: /^[^,]{1,256}$/,
    unauthorized: 403,
    read: ({ pathname, searchParams }, headers, body) => pathname === '/v1/edge-cache/dangerously-delete-by-tags' && {
      id: searchParams.get('projectIdOrName'),
      token: bearer(headers),
      tags: body.tags,
      isSoft: body.revalidationDeadlineSeconds > 0,
    },
    success: () => [200],
    failure: message => ({ error: { code: 'error', message } }),
  },
}

export const CDN_NAMES = Object.keys(APIS)

function parse(json) {
  try {
    return JSON.parse(json)
  }
  catch {
    return undefined
  }
}

/**
 * A provider's purge API on loopback. `settings` connect to it, `purges` holds the tags of each purge that it
 * accepted, and `urls` every request's URL. Set `fault` to 'hang', to 'reset', or to `{ status, message, headers }`
 * for a failure in the provider's own shape; a `body` replaces that shape.
 */
export async function startCdnFake(name, { token = `${name}-token`, id = `${name}-id` } = {}) {
  const api = APIS[name]
  const fake = { purges: [], urls: [], fault: undefined }

  function answer({ method, url, headers }, body) {
    if (method !== 'POST') return [405, api.failure('Only POST is allowed')]
    if (!body || !headers['content-type']?.startsWith('application/json')) return [400, api.failure('The body is not JSON')]
    const purge = api.read(new URL(url, fake.url), headers, body)
    if (!purge) return [404, api.failure('No such route')]
    if (purge.token !== token) return [api.unauthorized, api.failure('The token is not valid')]
    if (purge.id !== id) return [404, api.failure('No such id')]
    if (!Array.isArray(purge.tags) || !purge.tags.length || !purge.tags.every(tag => api.tag.test(tag))) return [400, api.failure('The tags are not valid')]
    if (purge.tags.length > api.batchSize) return [400, api.failure('Too many tags')]
    // A soft purge is accepted, and leaves the pages to be served.
    if (!purge.isSoft) fake.purges.push(purge.tags)
    return api.success(purge.tags)
  }

  const server = await serve(async (request, response) => {
    const body = parse(await text(request))
    const { fault } = fake
    fake.urls.push(request.url)
    if (fault === 'hang') return
    if (fault === 'reset') return request.socket.destroy()
    const [status, json] = fault ? [fault.status, api.failure(fault.message ?? 'Something failed')] : answer(request, body)
    response.writeHead(status, { 'content-type': 'application/json', ...fault?.headers }).end(fault?.body ?? JSON.stringify(json))
  })
  return Object.assign(fake, server, { settings: { token, id, url: server.url } })
}

/** Gives this process the request context of a Vercel function. Returns a function that takes it away. */
export function setVercelContext(context) {
  const key = Symbol.for('@vercel/request-context')
  globalThis[key] = { get: () => context }
  return () => void Reflect.deleteProperty(globalThis, key)
}
