import { LRUCache } from 'lru-cache'

export interface Log {
  info: (event: string, message: string, fields?: Record<string, string | number | string[]>) => void
  /** Logs a warning the first time that its `event` comes up. */
  once: (event: string, message: string) => void
  /** Logs a warning at most once a minute for each `topic`, so that an outage cannot flood the log. */
  throttled: (event: string, message: string, topic?: string) => void
}

export interface LogOptions {
  /** Messages quote WordPress's output, and its error pages can hold anything. These are hidden. */
  confidential?: string[]
  /** For a person at a terminal. Otherwise each line is a JSON object. */
  isPlain?: boolean
  write?: (line: string) => void
}

const TOKENS = /\b(whsec_(?=[\w+/]{16})|platen_preview(?:=|%3D))[\w+/=-]+/gi

export function createLog({ confidential = [], isPlain = false, write = console.log }: LogOptions = {}): Log {
  function log(level: string, event: string, text: string, fields = {}): void {
    const hidden = confidential.reduce((rest, value) => rest.replaceAll(value, '[hidden]'), text.replace(TOKENS, '$1[hidden]'))
    // What is quoted must not forge lines or steer a terminal.
    const message = hidden.replace(/[\p{Cc}\s]+/gu, ' ')
    write(isPlain ? `[platen] ${message}` : JSON.stringify({ time: new Date().toISOString(), level, event, message, ...fields }))
  }

  const seen = new LRUCache<string, true>({ max: 500 })
  const warn = (ttl: number) => (event: string, message: string, topic = event): void => {
    if (seen.has(topic)) return
    seen.set(topic, true, { ttl })
    log('warn', event, message)
  }
  return { info: (event, message, fields) => log('info', event, message, fields), once: warn(0), throttled: warn(60_000) }
}
