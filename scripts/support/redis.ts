import { readFileSync } from 'node:fs'
import { Redis } from 'ioredis'
import { freePort, LOOPBACK } from '../../cli/support/ports'
import { start, waitUntil } from '../../cli/support/processes'
import type { Process } from '../../cli/support/processes'
import { findProgram } from './programs'

export interface RedisServer extends Process {
  url: string
  port: number
  command: (name: string, ...args: string[]) => Promise<unknown>
  /** Ends it, and starts another with the same port and files. */
  restart: () => Promise<RedisServer>
}

export interface RedisOptions {
  /** They come first, as the name of a configuration file must. */
  args?: string[]
  /** The files of a certificate for `localhost`. With them, it speaks only TLS. */
  tls?: { cert: string, key: string }
}

export function redisLacks(): string | undefined {
  if (!findProgram('redis-server')) return 'there is no redis-server (install the package redis-server)'
}

/** Starts a Redis on loopback. It saves only when told to, and loads what was saved in `dir`. */
export async function startRedis(dir: string, port?: number, options: RedisOptions = {}): Promise<RedisServer> {
  port ??= await freePort()
  const { args = [], tls } = options
  const listening = tls
    ? { 'port': 0, 'tls-port': port, 'tls-cert-file': tls.cert, 'tls-key-file': tls.key, 'tls-ca-cert-file': tls.cert, 'tls-replication': 'yes', 'tls-cluster': 'yes' }
    : { port }
  const config = Object.entries({ 'bind': LOOPBACK, ...listening, dir, 'save': '', 'enable-debug-command': 'local' })
  const server = start(findProgram('redis-server')!, [...args, ...config.flatMap(([name, value]) => [`--${name}`, String(value)])])
  await waitUntil(server, 'Redis', async () => /Ready to accept connections|Sentinel ID is/.test(server.output()))

  const url = tls ? `rediss://localhost:${port}` : `redis://${LOOPBACK}:${port}`
  const pem = tls && { ca: readFileSync(tls.cert), cert: readFileSync(tls.cert), key: readFileSync(tls.key) }
  function command(name: string, ...words: string[]): Promise<unknown> {
    const client = new Redis(url, { tls: pem, disableClientInfo: true, enableReadyCheck: false })
    // It tries again, and the call fails when it gives up.
    client.on('error', () => {})
    return client.call(name, ...words).finally(() => client.disconnect())
  }
  return { ...server, port, url, command, restart: () => server.stop().then(() => startRedis(dir, port, options)) }
}
