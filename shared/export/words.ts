import { hashOf } from './records'

export const SHARDS = 256

const MAX_WORD_LENGTH = 40

/** Scripts that put no space between words. */
const UNSPACED = /([\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}ー]+)/u

/** Each character with the one after it, so that any part of the text can be found. */
function pairsOf(run: string): string[] {
  return [...run].map((character, at, all) => character + (all[at + 1] ?? ''))
}

/**
 * The distinct words of a text, in lower case and without accents, as MySQL compares them.
 *
 * @example
 * wordsOf('Café au lait, 東京都') // ['cafe', 'au', 'lait', '東京', '京都', '都']
 */
export function wordsOf(text: string): string[] {
  const plain = text.normalize('NFKD').replace(/[\u0300-\u036F]|\u00AD/g, '').normalize('NFC').toLowerCase().replaceAll('ς', 'σ')
  const words = (plain.match(/[\p{L}\p{N}\p{M}]+/gu) ?? [])
    .flatMap(word => word.split(UNSPACED).flatMap((part, at) => at % 2 ? pairsOf(part) : [...part].slice(0, MAX_WORD_LENGTH).join('')))
  return [...new Set(words)].filter(Boolean)
}

/** Words that start alike share a shard, so one file answers a prefix. */
export function shardOf(word: string): number {
  const [first = '', second = ''] = word
  return Number.parseInt(hashOf(UNSPACED.test(first) ? first : first + second).slice(-4), 16) % SHARDS
}

/** Whether a word of the index answers one of a query. A single letter is no prefix: it would find nearly every post. */
export function matches(word: string, asked: string): boolean {
  return [...asked].length > 1 || UNSPACED.test(asked) ? word.startsWith(asked) : word === asked
}
