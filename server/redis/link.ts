import { setTimeout as sleep } from 'node:timers/promises'
import { inBackground } from '../base/background'
import type { Log } from '../base/log'
import { within } from '../base/timing'
import type { LocalInstance, Peers } from '../cache/peers'
import { CONNECT_MS, connectRedis, RETRY_MS } from './connection'
import type { RedisConnection } from './connection'
import { createPurgeLog } from './purge-log'
import type { Position } from './purge-log'

export interface RedisLinkOptions {
  url: string
  /** What the site's keys start with. */
  prefix: string
  /** A process that is frozen between requests cannot listen. It calls `confirm` instead. */
  listens: boolean
  log: Log
}

export interface RedisAccess {
  run: (script: 'read' | 'write' | 'drop', key: string, args: Parameters<RedisConnection['run']>[2]) => ReturnType<RedisConnection['run']>
  position: Position
  mayWrite: boolean
}

export interface RedisLink extends Peers {
  /** Must come before any other call. It is no option, as the caches that it purges are made with this link as their tier. */
  attach: (instance: LocalInstance) => void
  /** What a fill that begins now may do with Redis. */
  access: () => Promise<RedisAccess | undefined>
}

/** Messages bring purges at once. This makes up for a lost one, and notices a silent Redis. */
const HEARTBEAT_MS = 500

/** How long a request waits for the first connection, and for the check against the journal. */
const MAX_WAIT_MS = 2000

const FUNCTION_RETRIES = 3

/** This instance's part in the cache that it shares with others. */
export function createRedisLink({ url, prefix, listens, log }: RedisLinkOptions): RedisLink {
  const stateKey = `${prefix}:state`
  let local: LocalInstance
  let connection: Promise<RedisConnection> | undefined
  let isUp: boolean | undefined
  let backAt = -Infinity
  let isStopped = false
  let verifiedEpoch: string | undefined
  let verifying: Promise<unknown> | undefined
  let settling: Promise<unknown> | undefined
  let heartbeat: NodeJS.Timeout | undefined

  const isVerified = (): boolean => verifiedEpoch === purgeLog.position().epoch
  const purgeLog = createPurgeLog({
    redis,
    stateKey,
    listens,
    hear: purges => local.hear(purges),
    cursor: () => isVerified() ? local.journal.cursor() : undefined,
  })

  let onFirstChange = (): void => {}
  const firstChange = new Promise<void>(resolve => (onFirstChange = resolve))
  let connecting: Promise<unknown> | undefined

  async function redis(): Promise<RedisConnection> {
    connection ??= connectRedis({
      url,
      channel: listens ? stateKey : undefined,
      onMessage: message => purgeLog.receive(message) || sync(),
      onChange(isConnected) {
        onFirstChange()
        if (listens || !isConnected) void sync()
      },
    })
    await (connecting ??= within(MAX_WAIT_MS, firstChange))
    return connection
  }

  /**
   * Redis lacks the purges that no instance was there to send, and this instance those that it
   * missed while Redis was away. The journal has both.
   */
  async function verify(): Promise<void> {
    const [{ epoch }, cursor] = [purgeLog.position(), purgeLog.storedCursor()]
    if (!await local.journal.confirm() || !await local.journal.replay(cursor)) return
    verifiedEpoch = epoch
    await sync()
  }

  function note(problem: Error | undefined): void {
    if (problem) log.throttled('redis_down', `Redis cannot be used, so this instance follows the journal until it is back. ${problem.message}`)
    if (!problem && isUp === false) {
      log.info('redis_back', 'Redis is back.')
      backAt = performance.now()
    }
    if (isUp !== !problem) local.journal.setUrgent(Boolean(problem))
    isUp = !problem
  }

  async function sync(): Promise<boolean> {
    if (isStopped) return false
    const problem = await purgeLog.exchange().then(() => undefined, (error: Error) => error)
    if (isStopped) return false
    note(problem)
    if (!problem && !isVerified() && !verifying) {
      inBackground(verifying = verify().finally(() => (verifying = undefined)))
      settling = within(MAX_WAIT_MS, verifying)
    }
    return !problem
  }

  return {
    attach: instance => void (local = instance),
    sync,
    state: () => isUp === undefined ? 'connecting' : !isUp ? 'down' : isVerified() ? 'ok' : 'unverified',
    isJustBack: () => performance.now() - backAt < CONNECT_MS + RETRY_MS,
    async publish(purge) {
      purgeLog.add(purge)
      // A function often wakes to a connection that was closed for being idle, and has no heartbeat to send the purge later.
      for (let retries = listens ? 0 : FUNCTION_RETRIES; retries > 0; retries--) {
        if (await sync()) return true
        await sleep(RETRY_MS)
      }
      return sync()
    },
    async confirm() {
      if (!await sync()) return false
      await settling
      return isVerified()
    },
    async access() {
      if (isUp === undefined) await sync()
      await local.journal.beforeRead()
      await settling
      // Redis must not answer with what this instance has purged.
      while (isUp && !isStopped && purgeLog.hasUnsent()) await sync()
      if (!isUp || isStopped) return undefined
      return {
        run: async (script, key, args) => (await redis()).run(script, [stateKey, `${prefix}:${key}`], args),
        position: purgeLog.position(),
        mayWrite: isVerified(),
      }
    },
    start() {
      if (!listens) return
      void sync()
      heartbeat = setInterval(sync, HEARTBEAT_MS).unref()
    },
    stop() {
      isStopped = true
      clearInterval(heartbeat)
      void connection?.then(({ close }) => close())
    },
  }
}
