// Takes the place of Nitro's node-server entry, to put the page cache ahead of h3.
import '#nitro-internal-pollyfills'
import { createServer } from 'node:http'
import { createServer as createSecureServer } from 'node:https'
import { toNodeListener } from 'h3'
import { useNitroApp } from 'nitropack/runtime'
import { withFastPath } from './pages/fast-path'
import { usePlaten } from './platen'
import { pinTickShape } from './tick-shape'

const SHUTDOWN_GRACE_MS = 10_000

function fail(message: string): never {
  console.error(`Platen cannot start.\n${message}`)
  process.exit(1)
}

const { env } = process
const host = (env.NITRO_HOST || env.HOST)?.trim() || undefined
const port = (env.NITRO_PORT || env.PORT)?.trim() || '3000'
if (!/^\d+$/.test(port) || Number(port) > 65_535) fail(`PORT must be a number from 0 to 65535 (it is "${port}")`)

const nitroApp = useNitroApp()
const listener = withFastPath(usePlaten().caches.pages, toNodeListener(nitroApp.h3App))
const tls = env.NITRO_SSL_CERT && env.NITRO_SSL_KEY ? { cert: env.NITRO_SSL_CERT, key: env.NITRO_SSL_KEY } : undefined
const server = tls ? createSecureServer(tls, listener) : createServer(listener)

const failToListen = (error: Error): never => fail(`${error.message}. Check HOST and PORT.`)
server.once('error', failToListen)
server.listen(env.NITRO_UNIX_SOCKET ? { path: env.NITRO_UNIX_SOCKET } : { host, port: Number(port) }, () => {
  server.off('error', failToListen)
  const bound = server.address()!
  const address = typeof bound === 'string'
    ? bound
    : `${tls ? 'https' : 'http'}://${bound.family === 'IPv6' ? `[${bound.address}]` : bound.address}:${bound.port}`
  console.log(`Listening on ${address}`)
})

pinTickShape()

// As in Nitro's entry, one request's stray error does not end the process, and the cache with it.
for (const kind of ['unhandledRejection', 'uncaughtException']) {
  process.on(kind, (error: Error) => {
    console.error(`[${kind}]`, error)
    nitroApp.captureError(error, { tags: [kind] })
  })
}

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, () => {
    server.close(() => Promise.resolve(nitroApp.hooks.callHook('close')).finally(() => process.exit(0)))
    // close() waits for kept-alive connections that were busy at the time.
    setInterval(() => server.closeIdleConnections(), 100)
    setTimeout(() => server.closeAllConnections(), SHUTDOWN_GRACE_MS)
  })
}
