import { encodeBytes, splitQuery } from '../../shared/percent-encoding'
import { Refusal } from '../base/refusal'

/** An ordered PHP array. Keys and values are strings of bytes. */
export type PhpArray = Map<string, string | PhpArray>

/** Well under PHP's `max_input_vars` of 1000, past which it drops parameters without a word. */
const MAX_PARAMETERS = 500

/** A name, and up to four `[key]` or `[]`. PHP has odd rules for the rest, so the rest is refused. */
const NAME = /^ *([^[\0]*)((?:\[(?![ \t-\r]|-\d|\d{10})[^[\]\0]*\]){0,4})$/

function nextIndex(array: PhpArray): string {
  return String(Math.max(-1, ...[...array.keys()].filter(key => /^(?:0|[1-9]\d*)$/.test(key)).map(Number)) + 1)
}

/**
 * Reads a query as PHP fills `$_GET`: the last of a repeated name wins, brackets build arrays,
 * and a dot or space in a name becomes an underscore.
 */
export function parsePhpQuery(query: string): PhpArray {
  const pairs = splitQuery(query)
  if (pairs.length > MAX_PARAMETERS) {
    throw new Refusal(400, 'platen_too_many_parameters', `A request may have ${MAX_PARAMETERS} parameters. Join lists with commas.`)
  }

  const parsed: PhpArray = new Map()
  for (const [name, value] of pairs) {
    const [, base, brackets = ''] = NAME.exec(name) ?? []
    if (base === undefined) {
      throw new Refusal(400, 'platen_bad_parameter', `The parameter name "${encodeBytes(name)}" is malformed. Write name, name[] or name[key].`)
    }
    if (base === '') continue

    let array = parsed
    let key = base.replace(/[ .]/g, '_')
    for (const inner of brackets ? brackets.slice(1, -1).split('][') : []) {
      const existing = array.get(key)
      const child: PhpArray = existing instanceof Map ? existing : new Map()
      array.set(key, child)
      array = child
      key = inner || nextIndex(child)
    }
    array.set(key, value)
  }
  return parsed
}

/** Writes a query that PHP reads back as `array`. */
export function stringifyPhpQuery(array: PhpArray, prefix = ''): string {
  return [...array].map(([key, value]) => {
    const name = prefix ? `${prefix}%5B${encodeBytes(key)}%5D` : encodeBytes(key)
    return typeof value === 'string' ? `${name}=${encodeBytes(value)}` : stringifyPhpQuery(value, name)
  }).join('&')
}
