import { createHash } from 'node:crypto'
import type { Redis } from 'ioredis'
import { SCRIPTS } from './scripts'

export interface RedisConnectionOptions {
  url: string
  /** Messages on this channel go to `onMessage`. With none, there is no second connection. */
  channel?: string
  onMessage: (message: string) => void
  /** Called when a connection is made or lost, and when the first attempt fails. */
  onChange: (isConnected: boolean) => void
}

export interface RedisConnection {
  /** Fails at once while Redis is away. Nothing is queued or sent again. */
  run: (script: keyof typeof SCRIPTS, keys: string[], args: (string | number | Buffer)[]) => Promise<(Buffer | number)[]>
  /** Changes when Redis restarts or fails over. It is '' where the server does not say. */
  serverId: () => string
  close: () => void
}

const TIMEOUT_MS = 1000
export const CONNECT_MS = 5000
export const RETRY_MS = 250

const HASHES = new Map(Object.entries(SCRIPTS).map(([name, lua]) => [name, createHash('sha1').update(lua).digest('hex')]))

/** Keeps a connection to Redis, and makes it anew whenever it breaks or falls silent. */
export async function connectRedis({ url, channel, onMessage, onChange }: RedisConnectionOptions): Promise<RedisConnection> {
  // Loaded here, so that a site without Redis does not pay for it at start-up.
  const { Redis: Client } = await import('ioredis')
  const open = (): Redis => new Client(url, {
    enableOfflineQueue: false,
    autoResendUnfulfilledCommands: false,
    autoResubscribe: false,
    maxRetriesPerRequest: 0,
    connectTimeout: CONNECT_MS,
    socketTimeout: TIMEOUT_MS,
    keepAlive: 10_000,
    retryStrategy: () => RETRY_MS,
    // After a failover, the address leads to the new primary.
    reconnectOnError: error => error.message.includes('READONLY'),
  })

  const client = open()
  let serverId: string | undefined
  let problem = 'It has not answered yet.'
  client.on('error', (error: NodeJS.ErrnoException) => (problem = error.message || String(error.code)))
  client.on('close', () => {
    serverId = undefined
    onChange(false)
  })
  client.on('ready', async () => {
    problem = 'The connection was closed.'
    const info = await client.info('server').catch(() => '')
    if (client.status !== 'ready') return
    serverId = /^run_id:(\w+)/m.exec(info)?.[1] ?? ''
    onChange(true)
  })

  const subscriber = channel ? open() : undefined
  // Should this connection fail alone, the regular exchange still brings each purge.
  subscriber?.on('error', () => {}).on('message', (_, message: string) => onMessage(message))
    .on('ready', () => subscriber.subscribe(channel!).catch(() => {}))

  return {
    serverId: () => serverId ?? '',
    close: () => [client, subscriber].forEach(each => each?.disconnect()),
    async run(script, keys, args) {
      if (serverId === undefined) throw new Error(problem)
      const call = (command: string, source: string): Promise<unknown> => client.callBuffer(command, source, keys.length, ...keys, ...args)
      return await call('evalsha', HASHES.get(script)!).catch((error: Error) => {
        if (error.message.startsWith('NOSCRIPT')) return call('eval', SCRIPTS[script])
        throw error.name === 'MaxRetriesPerRequestError' ? new Error(problem) : error
      }) as (Buffer | number)[]
    },
  }
}
