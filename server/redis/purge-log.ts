import { randomUUID } from 'node:crypto'
import { LRUCache } from 'lru-cache'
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
  /** Takes a published message. Returns false when it does not follow on from what has been heard. */
  receive: (published: string) => boolean
}

/** While Redis is away, more purges than this are merged. */
const MAX_UNSENT = 100

const EVERYTHING: Purge = { tags: [ALL], uids: [] }

/** How much of a message tells it from any other: `{"id":"` and a UUID. */
const MARK_LENGTH = 43

const messageSchema = z.object({
  /** Version 0.1.0 sends none. */
  id: z.string().optional(),
  from: z.string(),
  tags: z.array(z.string()),
  uids: z.array(z.string()),
  parts: z.array(z.array(z.string())).optional(),
})

/** A purge keeps its id when it is sent again, so that no instance carries it out twice. */
type Outgoing = Purge & { id: string }

const markOf = (message: string): string => message.slice(0, MARK_LENGTH)

/** The purges of all instances, in one order. */
export function createPurgeLog({ redis, listens, hear, cursor }: PurgeLogOptions): PurgeLog {
  const self = randomUUID()
  const heardMarks = new LRUCache<string, true>({ max: 2000 })
  /** The last purges from here. They are sent again to a new log, as the old one may have reached no other instance. */
  const sent = new LRUCache<string, Outgoing>({
    max: MAX_UNSENT,
    maxSize: 50_000,
    sizeCalculation: ({ tags, parts = [] }) => tags.length + parts.flat().length + 1,
    ttl: 10 * 60_000,
  })
  let position: Position = { epoch: '', place: 0 }
  let lastMark = ''
  let storedCursor = ''
  let sentCursor: string | undefined
  let unsent: Outgoing[] = []
  let sending: Outgoing[] = []

  function parse(message: string): Purge[] {
    try {
      const { id, from, ...purge } = messageSchema.parse(JSON.parse(message))
      const isKnown = from === self || heardMarks.has(markOf(message))
      if (id) heardMarks.set(markOf(message), true)
      return isKnown ? [] : [purge]
    }
    catch {
      return [EVERYTHING]
    }
  }

  /** Hears the messages from the place `first` on, less those that have been heard. */
  function advance(first: number, messages: string[]): void {
    const heard = position.place + 1 - first
    const unheard = messages.slice(Math.max(0, heard))
    const purges = [...heard < 0 ? [EVERYTHING] : [], ...unheard.flatMap(parse)]
    position = { ...position, place: Math.max(position.place, first + messages.length - 1) }
    if (unheard.length > 0) lastMark = markOf(unheard.at(-1)!)
    if (purges.length > 0) hear(purges)
  }

  function enter(epoch: string): void {
    // The end of the old log is lost, and the journal lacks what was purged by hand.
    if (position.epoch && !listens) hear([EVERYTHING])
    unsent.unshift(...sent.values())
    position = { epoch, place: 0 }
    lastMark = ''
  }

  async function exchange(): Promise<void> {
    const connection = await redis()
    const latest = cursor()
    sending = unsent.splice(0)
    try {
      const purges = sending.flatMap(({ id, ...purge }) => [JSON.stringify({ id, from: self, ...purge }), widenTags(purge.tags).join(' ')])
      const newCursor = latest === sentCursor ? '' : latest ?? ''
      const answer = await connection.exchange(serverId => [position.epoch, position.place, lastMark, randomUUID(), serverId, newCursor, ...purges])
      const [epoch = '', stored = '', first, ...messages] = answer.map(String)
      sentCursor = epoch === position.epoch ? latest : undefined
      storedCursor = stored
      if (epoch !== position.epoch) enter(epoch)
      advance(Number(first), messages)
      for (const purge of sending) sent.set(purge.id, purge)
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
    exchange: shareRuns(async () => {
      const { epoch } = position
      await exchange()
      if (epoch !== position.epoch && unsent.length > 0) await exchange()
    }),
    add(purge) {
      unsent.push({ ...purge, id: randomUUID() })
      if (unsent.length > MAX_UNSENT) unsent = [{ id: randomUUID(), tags: mergePurges(unsent).tags, uids: [] }]
    },
    receive(published) {
      const [head = '', epoch, place] = /^(\S+) (\d+) /.exec(published) ?? []
      if (epoch !== position.epoch || Number(place) > position.place + 1) return false
      const message = published.slice(head.length)
      // An exchange has brought it already, unless the log has gone back.
      if (Number(place) <= position.place) return heardMarks.has(markOf(message))
      advance(Number(place), [message])
      return true
    },
  }
}
