import { appendFileSync, existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { SEARCH_KEY, wordsKey } from '../../shared/export/records'
import type { SearchRecord, WordsRecord } from '../../shared/export/records'
import { shardOf, SHARDS, wordsOf } from '../../shared/export/words'
import type { RestPost, RestResolve } from '../../shared/rest'
import { toText } from '../../shared/text'
import type { Output } from './output'

export interface SearchIndex {
  /** Adds a post, or one more page of it. */
  add: (post: RestPost) => void
  finish: (answer: RestResolve, perPage: number) => void
}

const MAX_BUFFERED_LINES = 50_000

/** Posts are sorted in the file of this number. */
const DATES = SHARDS

/** Builds the index from words to posts. It spills into `scratch`, and finishes one shard at a time. */
export function createSearchIndex(scratch: string, output: Pick<Output, 'writeRecord'>): SearchIndex {
  const buffers = new Map<number, string[]>()
  let buffered = 0
  const spillOf = (shard: number): string => join(scratch, `words-${shard}`)

  function spill(): void {
    for (const [shard, lines] of buffers) appendFileSync(spillOf(shard), `${lines.join('\n')}\n`)
    buffers.clear()
    buffered = 0
  }

  function note(shard: number, text: string, id: number): void {
    if (!buffers.has(shard)) buffers.set(shard, [])
    buffers.get(shard)!.push(`${text} ${id}`)
    if (++buffered >= MAX_BUFFERED_LINES) spill()
  }

  function read(shard: number): [text: string, id: number][] {
    const lines = existsSync(spillOf(shard)) ? readFileSync(spillOf(shard), 'utf8').trimEnd().split('\n') : []
    return lines.map(line => line.split(' ')).map(([text, id]) => [text!, Number(id)])
  }

  return {
    add({ id, date, title, excerpt, content }) {
      // Table cells and the like end without a space, and an inline tag may split a word.
      const html = `${excerpt?.rendered ?? ''} ${content?.rendered ?? ''}`
        .replace(/<(script|style)\b[^]*?<\/\1>/gi, ' ')
        .replace(/<(?!\/?(?:a|b|i|em|strong|span|mark|sub|sup)\b)/gi, ' <')
      for (const word of wordsOf(toText(title?.rendered ?? ''))) note(shardOf(word), word, -id)
      for (const word of wordsOf(toText(html))) note(shardOf(word), word, id)
      note(DATES, date, id)
    },

    finish(answer, perPage) {
      spill()
      // An empty shard is written too, so that a missing file always means a broken upload.
      for (let shard = 0; shard < SHARDS; shard++) {
        const words = new Map<string, Set<number>>()
        for (const [word, id] of read(shard)) words.set(word, (words.get(word) ?? new Set<number>()).add(id))
        output.writeRecord(wordsKey(shard), [...words.keys()].sort().map(word => [word, [...words.get(word)!].sort((a, b) => a - b)]) satisfies WordsRecord)
      }
      const newestFirst = read(DATES).sort(([dateA, a], [dateB, b]) => Number(dateA < dateB) - Number(dateA > dateB) || b - a)
      output.writeRecord(SEARCH_KEY, { answer, perPage, ids: [...new Set(newestFirst.map(([, id]) => id))] } satisfies SearchRecord)
    },
  }
}
