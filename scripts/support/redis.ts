import { Redis } from 'ioredis'
import { freePort, LOOPBACK } from '../../cli/support/ports'
import { start, waitUntil } from '../../cli/support/processes'
import type { Process } from '../../cli/support/processes'
import { findProgram } from './programs'

export interface RedisServer extends Process {
  url: string
  port: number
  command: (name: string, ...args: string[]) => Promise<unknown>
}

export function redisLacks(): string | undefined {
  if (!findProgram('redis-server')) return 'there is no redis-server (install the package redis-server)'
}

/** Starts a Redis on loopback. It saves only when told to, and loads what was saved in `dir`. */
export async function startRedis(dir: string, port?: number): Promise<RedisServer> {
  port ??= await freePort()
  const server = start(findProgram('redis-server')!, ['--bind', LOOPBACK, '--port', String(port), '--dir', dir, '--save', '', '--enable-debug-command', 'local'])
  await waitUntil(server, 'Redis', async () => server.output().includes('Ready to accept connections'))
  const url = `redis://${LOOPBACK}:${port}`
  function command(name: string, ...args: string[]): Promise<unknown> {
    const client = new Redis(url)
    return client.call(name, ...args).finally(() => client.disconnect())
  }
  return { ...server, port, url, command }
}
