import { LRUCache } from 'lru-cache'

export interface Log {
  /** Logs a warning the first time that its `topic` comes up. */
  once: (topic: string, message: string) => void
  /** Logs a warning at most once a minute for each `topic`, so that an outage cannot flood the log. */
  throttled: (topic: string, message: string) => void
}

export function createLog(write: (line: string) => void = console.warn): Log {
  const seen = new LRUCache<string, true>({ max: 500 })
  const warn = (ttl: number) => (topic: string, message: string): void => {
    if (seen.has(topic)) return
    seen.set(topic, true, { ttl })
    // Messages quote WordPress's output, which must not forge lines or steer a terminal.
    write(`[platen] ${message.replace(/[\p{Cc}\s]+/gu, ' ')}`)
  }
  return { once: warn(0), throttled: warn(60_000) }
}
