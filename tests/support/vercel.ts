import { existsSync, readFileSync, statSync } from 'node:fs'
import { extname, join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { fileURLToPath, pathToFileURL } from 'node:url'
import sharp from 'sharp'
import { spawnFrontEnd } from '../../cli/support/front-end'
import { freePort } from '../../cli/support/ports'
import { waitForServer } from '../../cli/support/processes'
import { send, serve } from './http'

const TYPES = { '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' }
const KEPT_STATUSES = [200, 301, 302, 307, 308, 404, 410]

/** A function that is frozen whenever it has neither a request nor work in `waitUntil`. */
async function startFunction(entry, settings) {
  const port = await freePort()
  const url = `http://127.0.0.1:${port}`
  const child = spawnFrontEnd(fileURLToPath(new URL('vercel-function.mjs', import.meta.url)), { ...settings, FUNCTION_ENTRY: pathToFileURL(entry).href }, port)
  await waitForServer(child, `${url}/__idle`, 'The function')
  child.signal('SIGSTOP')

  const instance = {
    ...child,
    busy: 0,
    async get(path, request) {
      instance.busy++
      child.signal('SIGCONT')
      try {
        return await send(url, path, request)
      }
      finally {
        send(url, '/__idle').then(() => --instance.busy === 0 && child.signal('SIGSTOP'), () => {})
      }
    },
  }
  return instance
}

/**
 * Stands in for Vercel: the output's static files, and a cache with tags and its published limits in
 * front of two functions. `next` chooses the function for a miss; they take turns by default.
 */
export async function startVercel(entry, settings) {
  const staticDir = join(entry, '../../../static')
  const cache = new Map()
  let turn = 0
  const vercel = { cache, optimised: new Map(), failsPurges: false, next: () => vercel.functions[turn++ % 2] }

  function purge(tags) {
    if (vercel.failsPurges || tags.length > 16) return { status: 400, bytes: 'The purge failed' }
    for (const [key, kept] of cache) if (kept.tags.some(tag => tags.includes(tag))) cache.delete(key)
    return { status: 200 }
  }

  /** The optimiser takes what the output's config allows, and keeps a copy by its URL, out of reach of any tag. */
  async function optimise(url, accept) {
    const { images } = JSON.parse(readFileSync(join(staticDir, '../config.json'), 'utf8'))
    const { url: source, w, q } = Object.fromEntries(new URL(url, 'http://localhost').searchParams)
    const type = images.formats.find(format => accept.includes(format))
    const isAllowed = images.sizes.includes(Number(w)) && images.qualities.includes(Number(q))
      && images.localPatterns.some(({ pathname }) => new RegExp(pathname).test(source))
    if (!isAllowed || !type) return { status: 400 }
    if (!vercel.optimised.has(type + url)) {
      const { bytes } = await vercel.get(source)
      vercel.optimised.set(type + url, await sharp(bytes).resize(Number(w)).toFormat(type.slice('image/'.length), { effort: 0 }).toBuffer())
    }
    return { status: 200, headers: { 'content-type': type }, bytes: vercel.optimised.get(type + url) }
  }

  async function answer({ url, method, headers }, body) {
    if (url === '/__purge') return purge(JSON.parse(body))
    if (url.startsWith('/_vercel/image?')) return optimise(url, headers.accept)
    const file = join(staticDir, new URL(url, 'http://localhost').pathname)
    if (existsSync(file) && statSync(file).isFile()) return { status: 200, headers: { 'content-type': TYPES[extname(file)] }, bytes: readFileSync(file) }

    const key = `${headers['accept-encoding']} ${url}${url.includes('/_img/') ? headers.accept : ''}`
    const kept = method === 'GET' && cache.get(key)
    if (kept && kept.until > Date.now()) return { ...kept.response, headers: { ...kept.response.headers, 'x-vercel-cache': 'HIT' } }

    const { 'if-none-match': known, ...passed } = headers
    const made = await vercel.next().get(url, { method, headers: { ...passed, 'x-forwarded-for': '203.0.113.7' }, body })
    const { 'vercel-cdn-cache-control': control, 'vercel-cache-tag': tags = '', 'transfer-encoding': transfer, ...rest } = made.headers
    const response = { ...made, headers: { ...rest, 'x-vercel-cache': 'MISS' } }
    const seconds = Number(/max-age=(\d+)/.exec(control)?.[1] ?? 0)
    if (tags.split(',').length > 128) throw new Error('Too many tags')
    if (method === 'GET' && seconds > 0 && KEPT_STATUSES.includes(made.status) && !rest['set-cookie'] && !/private|no-cache|no-store/.test(rest['cache-control'])) {
      cache.set(key, { response, seconds, tags: tags.split(','), until: Date.now() + seconds * 1000 })
    }
    return response
  }

  const server = await serve(async (request, response) => {
    const { status, headers, bytes } = await answer(request, await buffer(request)).catch(() => ({ status: 502 }))
    response.writeHead(status, headers).end(bytes)
  })
  vercel.functions = await Promise.all([1, 2].map(() => startFunction(entry, { ...settings, NUXT_PUBLIC_SITE_URL: server.url, STAND_IN_URL: server.url })))
  return Object.assign(vercel, {
    url: server.url,
    get: (path, options) => send(server.url, path, options),
    isFrozen: () => vercel.functions.every(({ busy }) => busy === 0),
    async stop() {
      await Promise.all([server, ...vercel.functions].map(part => part.stop()))
    },
  })
}
