// Takes the place of Nitro's node-server entry, to put the page cache ahead of h3.
// The first import is private to Nitro, whose own entries all start with it.
import '#nitro-internal-pollyfills'
import { createServer } from 'node:http'
import { createServer as createSecureServer } from 'node:https'
import { toNodeListener } from 'h3'
import { useNitroApp } from 'nitropack/runtime'
import { build } from '#platen/build'
import { usePlaten } from '../platen'
import { BUILD_VARIABLE, OTHER_BUILD } from '../workers/role'
import { runWorkers } from './cluster'
import { withFastPath } from './fast-path'
import { drain, shutDownOnSignal } from './shutdown'
import { pinTickShape } from './tick-shape'

/** Longer than proxies keep an idle connection, or one could send a request just as this server closes it. */
const KEEP_ALIVE_MS = 125_000

function fail(message: string, code = 1): never {
  console.error(`Platen cannot start.\n${message}`)
  process.exit(code)
}

const { env } = process
const host = (env.NITRO_HOST || env.HOST)?.trim() || undefined
const port = (env.NITRO_PORT || env.PORT)?.trim() || '3000'
if (!/^\d+$/.test(port) || Number(port) > 65_535) fail(`PORT must be a number from 0 to 65535 (it is "${port}")`)

const nitroApp = useNitroApp()
const platen = usePlaten()
// The primary's pages would name scripts that are gone.
if (platen.primary && env[BUILD_VARIABLE] !== build) fail('The build has been replaced while the server ran. Start it again.', OTHER_BUILD)

const announce = (address: string): void => console.log(`Listening on ${address}`)

/** Takes requests. Returns a function that stops that. */
function serve(): () => Promise<unknown> {
  const h3 = toNodeListener(nitroApp.h3App)
  const listener = platen.hasBarrier ? h3 : withFastPath(platen, h3)
  const tls = env.NITRO_SSL_CERT && env.NITRO_SSL_KEY ? { cert: env.NITRO_SSL_CERT, key: env.NITRO_SSL_KEY } : undefined
  const server = tls ? createSecureServer(tls, listener) : createServer(listener)
  server.keepAliveTimeout = KEEP_ALIVE_MS

  const failToListen = (error: Error): never => fail(`${error.message}. Check HOST and PORT.`)
  server.once('error', failToListen)
  server.listen(env.NITRO_UNIX_SOCKET ? { path: env.NITRO_UNIX_SOCKET } : { host, port: Number(port) }, () => {
    server.off('error', failToListen)
    const bound = server.address()!
    const address = typeof bound === 'string'
      ? bound
      : `${tls ? 'https' : 'http'}://${bound.family === 'IPv6' ? `[${bound.address}]` : bound.address}:${bound.port}`
    if (platen.primary) process.send!({ platenAddress: address })
    else announce(address)
  })
  return () => drain(server)
}

const finishRequests = platen.workers ? runWorkers(platen, platen.workers, announce) : serve()

pinTickShape()

// As in Nitro's entry, one request's stray error does not end the process, and the cache with it.
for (const kind of ['unhandledRejection', 'uncaughtException']) {
  process.on(kind, (error: Error) => {
    console.error(`[${kind}]`, error)
    nitroApp.captureError(error, { tags: [kind] })
  })
}

shutDownOnSignal(platen, finishRequests, () => nitroApp.hooks.callHook('close'))
