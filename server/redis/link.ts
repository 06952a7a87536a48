import { setTimeout as sleep } from 'node:timers/promises'
import { inBackground } from '../base/background'
import type { Log } from '../base/log'
import { within } from '../base/timing'
import type { LocalInstance, Peers } from '../cache/peers'
import type { RedisSettings } from '../settings/redis'
import { connectRedis, RETRY_MS } from './connection'
import type { RedisConnection } from './connection'
import { createLease } from './lease'
import { CONNECT_MS, isRefusal } from './node'
import { createPurgeLog } from './purge-log'
import type { Position } from './purge-log'

export interface RedisLinkOptions {
  settings: RedisSettings
  /** What the site's keys start with. */
  prefix: string
  /** A process that is frozen between requests cannot listen. It calls `confirm` instead. */
  listens: boolean
  log: Log
}

export interface RedisAccess {
  run: RedisConnection['run']
  position: Position
  mayWrite: boolean
}

export interface RedisLink extends Peers {
  /** Must come before any other call. It is no option, as the caches that it purges are made with this link as their tier. */
  attach: (instance: LocalInstance) => void
  /** What a fill that begins now may do with Redis. */
  access: () => Promise<RedisAccess | undefined>
}

/**
 * Keeps idle connections open, and stores the journal's cursor. It is all that an idle instance sends:
 * at most five commands, those in the script included, which makes 446,400 in 31 days.
 */
const HEARTBEAT_MS = 30_000

/** How often the link sees to what takes no command. */
const UPKEEP_MS = 500

/** How long a request waits for the first connection, and for the check against the journal. */
const MAX_WAIT_MS = 2000

const FUNCTION_RETRIES = 3

/** This instance's part in the cache that it shares with others. */
export function createRedisLink({ settings, prefix, listens, log }: RedisLinkOptions): RedisLink {
  let local: LocalInstance
  let connection: RedisConnection | undefined
  let isUp: boolean | undefined
  let isUrgent = false
  let backAt = -Infinity
  let isStopped = false
  let problems = 0
  let verifiedLife: string | undefined
  let verifying: Promise<unknown> | undefined
  let settling: Promise<unknown> | undefined
  let syncing: Promise<boolean> | undefined
  let timers: NodeJS.Timeout[] = []

  /** A new connection may lead to another server, and not every server says which it is. */
  const life = (): string => `${purgeLog.position().epoch} ${problems}`
  const isVerified = (): boolean => verifiedLife === life()
  const isJustBack = (): boolean => performance.now() - backAt < CONNECT_MS + RETRY_MS

  const purgeLog = createPurgeLog({
    redis,
    listens,
    hear: purges => local.hear(purges),
    cursor: () => isVerified() ? local.journal.cursor() : undefined,
  })

  const lease = createLease({
    trustsRedis: () => !isUrgent,
    journal: () => local.journal,
    async askRedis() {
      // A message that was heard may have set off an exchange.
      const hasHeardAll = (await connection?.probe() && await syncing) || await sync()
      await settling
      return hasHeardAll
    },
  })

  let onFirstChange = (): void => {}
  const firstChange = new Promise<void>(resolve => (onFirstChange = resolve))
  let connecting: Promise<unknown> | undefined

  function receive(message: string): void {
    // Until an exchange has compared the logs, a message may be from another one.
    if (!isUp || !purgeLog.receive(message)) void sync()
  }

  async function redis(): Promise<RedisConnection> {
    connection ??= connectRedis({
      settings,
      prefix,
      onMessage: listens ? receive : undefined,
      onConnect(warnings) {
        onFirstChange()
        for (const warning of warnings) log.throttled('redis_limited', `Redis is in use. ${warning}`, warning)
        if (listens) void sync()
      },
      onProblem(problem) {
        onFirstChange()
        note(problem)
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
    const [checked, cursor] = [life(), purgeLog.storedCursor()]
    if (!await local.journal.confirm() || !await local.journal.replay(cursor)) return
    verifiedLife = checked
    await sync()
  }

  function upkeep(): void {
    // Just after Redis is back, another instance may get a webhook that it cannot publish yet.
    if (isUrgent !== (isUp === false || isJustBack())) local.journal.setUrgent(isUrgent = !isUrgent)
    if (!isUp || isVerified() || verifying) return
    inBackground(verifying = verify().finally(() => (verifying = undefined)))
    settling = within(MAX_WAIT_MS, verifying)
  }

  function note(problem: Error | undefined): void {
    if (problem) {
      problems++
      const message = `Redis cannot be used, so this instance follows the journal until it is back. ${problem.message}`
      log.throttled('redis_down', message, isRefusal(problem) ? problem.message : undefined)
    }
    else if (isUp === false) {
      log.info('redis_back', 'Redis is back.')
      backAt = performance.now()
    }
    isUp = !problem
    upkeep()
  }

  async function exchange(): Promise<boolean> {
    if (isStopped) return false
    const problem = await purgeLog.exchange().then(() => undefined, (error: Error) => error)
    if (isStopped) return false
    note(problem)
    return !problem
  }

  const sync = (): Promise<boolean> => syncing = exchange()

  return {
    attach: instance => void (local = instance),
    sync,
    state: () => isUp === undefined ? 'connecting' : !isUp ? 'down' : isVerified() ? 'ok' : 'unverified',
    isJustBack,
    isBehind: () => listens && lease.hasLapsed(),
    trustedForMs: lease.leftMs,
    keepUp: async () => !listens || lease.hold(),
    async publish(purge) {
      purgeLog.add(purge)
      // A function often wakes to a connection that was closed for being idle, and has no heartbeat to send the purge later.
      for (let retries = listens ? 0 : FUNCTION_RETRIES; retries > 0; retries--) {
        if (await sync()) return true
        await sleep(RETRY_MS)
      }
      const isPublished = await sync()
      // Redis may answer the publisher before it writes to the subscribers. It answers the next command only after that.
      if (isPublished) await connection?.ping()
      return isPublished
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
        run: async (script, key, args) => (await redis()).run(script, key, args),
        position: purgeLog.position(),
        mayWrite: isVerified(),
      }
    },
    start() {
      if (!listens) return
      void sync()
      const beat = (): void => inBackground(Promise.all([sync(), connection?.ping()]))
      timers = [setInterval(beat, HEARTBEAT_MS).unref(), setInterval(upkeep, UPKEEP_MS).unref()]
    },
    stop() {
      isStopped = true
      timers.forEach(clearInterval)
      connection?.close()
    },
  }
}
