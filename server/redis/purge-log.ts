import { randomUUID } from 'node:crypto'
import { z } from 'zod'
import { shareRuns } from '../base/timing'
import { mergePurges } from '../cache/purge'
import type { Purge } from '../cache/purge'
import { ALL, widenTags } from '../cache/tags'
import type { RedisConnection } from './connection'

/** How far an instance has followed the log. An epoch is one life of the log. */
export interface Position {
  epoch: string
  place: number
}

export interface PurgeLogOptions {
  redis: () => Promise<RedisConnection>
  stateKey: string
  /** Whether purges are heard as they are published. */
  listens: boolean
  /** Carries out other instances' purges. */
  hear: (purges: Purge[]) => void
  /** A journal cursor to store. Every change before it must be in the log or in `add`. */
  cursor: () => string | undefined
}

export interface PurgeLog {
  position: () => Position
  /** The journal cursor that Redis had at the last exchange. */
  storedCursor: () => string
  /** Queues a purge for the next exchange that succeeds. */
  add: (purge: Purge) => void
  hasUnsent: () => boolean
  /** Sends what is queued, and hears all that others had sent before this call. */
  exchange: () => Promise<void>
  /** Takes a published message. Returns false when others are missing before it. */
  receive: (published: string) => boolean
}

/** While Redis is away, more purges than this are merged. */
const MAX_UNSENT = 100

const EVERYTHING: Purge = { tags: [ALL], uids: [] }

const messageSchema = z.object({ from: z.string(), tags: z.array(z.string()), uids: z.array(z.string()), parts: z.array(z.array(z.string())).optional() })

/** The purges of all instances, in one order. */
export function createPurgeLog({ redis, stateKey, listens, hear, cursor }: PurgeLogOptions): PurgeLog {
  const self = randomUUID()
  let position: Position = { epoch: '', place: 0 }
  let storedCursor = ''
  let sentCursor: string | undefined
  let unsent: Purge[] = []
  let sending: Purge[] = []

  function parse(message: string): Purge[] {
    try {
      const { from, ...purge } = messageSchema.parse(JSON.parse(message))
      return from === self ? [] : [purge]
    }
    catch {
      return [EVERYTHING]
    }
  }

  /** Hears the messages from the place `first` on, less those that have been heard. */
  function advance(first: number, messages: string[]): void {
    const heard = position.place + 1 - first
    const purges = [...heard < 0 ? [EVERYTHING] : [], ...messages.slice(Math.max(0, heard)).flatMap(parse)]
    position = { ...position, place: Math.max(position.place, first + messages.length - 1) }
    if (purges.length > 0) hear(purges)
  }

  async function exchange(): Promise<void> {
    const connection = await redis()
    const latest = cursor()
    sending = unsent.splice(0)
    try {
      const purges = sending.flatMap(purge => [JSON.stringify({ from: self, ...purge }), widenTags(purge.tags).join(' ')])
      const args = [position.epoch, position.place, randomUUID(), connection.serverId(), latest === sentCursor ? '' : latest ?? '', ...purges]
      const [epoch = '', stored = '', first, ...messages] = (await connection.run('exchange', [stateKey], args)).map(String)
      sentCursor = epoch === position.epoch ? latest : undefined
      storedCursor = stored
      if (epoch !== position.epoch) {
        // The end of the old log is lost, and the journal lacks what was purged by hand.
        if (position.epoch && !listens) hear([EVERYTHING])
        position = { epoch, place: 0 }
      }
      advance(Number(first), messages)
    }
    catch (error) {
      unsent.unshift(...sending)
      throw error
    }
    finally {
      sending = []
    }
  }

  return {
    position: () => position,
    storedCursor: () => storedCursor,
    hasUnsent: () => unsent.length + sending.length > 0,
    exchange: shareRuns(exchange),
    add(purge) {
      if (unsent.push(purge) > MAX_UNSENT) unsent = [{ tags: mergePurges(unsent).tags, uids: [] }]
    },
    receive(published) {
      const [head = '', epoch, place] = /^(\S+) (\d+) /.exec(published) ?? []
      if (epoch !== position.epoch || Number(place) > position.place + 1) return false
      advance(Number(place), [published.slice(head.length)])
      return true
    },
  }
}
