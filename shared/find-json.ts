export interface FoundJson {
  json: string
  /** Whatever else was in the body. */
  stray: string
}

const PAGE_MARKUP = /<(?:!doctype|html|head|body|script|form|meta|title)\b/i

export const isLabelledJson = (headers: Headers): boolean => /\bjson\b/i.test(headers.get('content-type') ?? '')

function isJson(text: string): boolean {
  try {
    JSON.parse(text)
    return true
  }
  catch {
    return false
  }
}

/** Where the object or array that opens at `start` ends, or -1 when it never does. */
function endOfValue(text: string, start: number): number {
  let depth = 0
  let inString = false
  for (let at = start; at < text.length; at++) {
    const character = text[at]
    if (inString) {
      if (character === '\\') at++
      else if (character === '"') inString = false
    }
    else if (character === '"') inString = true
    else if (character === '{' || character === '[') depth++
    else if ((character === '}' || character === ']') && --depth === 0) return at + 1
  }
  return -1
}

/**
 * Finds the answer in a body that may have PHP notices or debugging output around it.
 * Output ahead of the headers costs an answer its content type, so `labelledJson` may be false.
 */
export function findJson(body: string, labelledJson: boolean): FoundJson | undefined {
  if (isJson(body)) return { json: body, stray: '' }

  let best: FoundJson | undefined
  const opening = /\{"|\[[{["]|\[\]/g
  for (let match = opening.exec(body); match; match = opening.exec(body)) {
    const end = endOfValue(body, match.index)
    // An answer that was cut short has whole objects inside it, and none of them is the answer.
    if (end < 0) return undefined
    const json = body.slice(match.index, end)
    // var_dump() prints its keys as ["key"]=>, which is valid JSON up to the arrow.
    if (json.length >= (best?.json.length ?? 0) && !body.startsWith('=>', end) && isJson(json)) {
      best = { json, stray: body.slice(0, match.index) + body.slice(end) }
    }
    opening.lastIndex = end
  }
  if (!best || labelledJson) return best

  // A maintenance or login page can hold JSON too, in a script or in its text.
  const standsApart = best.json.includes('{"') || body.trimEnd().endsWith(best.json)
  return standsApart && !PAGE_MARKUP.test(best.stray) ? best : undefined
}
