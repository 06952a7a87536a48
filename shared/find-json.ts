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

/** The longest object or list in a body, and where it starts. */
function longestValue(body: string): [json: string, start: number] | undefined {
  let best: [string, number] | undefined
  const opening = /\{"|\[[{["]|\[\]/g
  for (let match = opening.exec(body); match; match = opening.exec(body)) {
    const end = endOfValue(body, match.index)
    // An answer that was cut short has whole objects inside it, and none of them is the answer.
    if (end < 0) return undefined
    const json = body.slice(match.index, end)
    // var_dump() prints its keys as ["key"]=>, which is valid JSON up to the arrow.
    if (json.length >= (best?.[0].length ?? 0) && !body.startsWith('=>', end) && isJson(json)) best = [json, match.index]
    opening.lastIndex = end
  }
  return best
}

/** An object or list that is the whole of a body's last line. PHP ends each notice with a line break. */
function lastLine(body: string): [json: string, start: number] | undefined {
  const start = body.trimEnd().lastIndexOf('\n') + 1
  const json = body.slice(start).trimEnd()
  return /^[[{]/.test(json) && isJson(json) ? [json, start] : undefined
}

function isInsideLine(body: string, json: string, start: number): boolean {
  return /[^\n]/.test(body.charAt(start - 1)) && /[^\r\n]/.test(body.charAt(start + json.length))
}

/**
 * Finds the answer in a body that may have PHP notices or debugging output around it.
 * Output ahead of the headers costs an answer its content type, so `labelledJson` may be false.
 */
export function findJson(body: string, labelledJson: boolean): FoundJson | undefined {
  if (isJson(body)) return { json: body, stray: '' }

  // A notice may quote JSON, or leave a bracket open. That is in the middle of its line.
  const [longest, last] = [longestValue(body), lastLine(body)]
  const isLast = !longest || (last && (isInsideLine(body, ...longest) || last[0].length > longest[0].length))
  const [json, start = 0] = (isLast ? last : longest) ?? []
  if (json === undefined) return undefined
  const found = { json, stray: body.slice(0, start) + body.slice(start + json.length) }
  if (labelledJson) return found

  // A maintenance or login page can hold JSON too, in a script or in its text.
  const standsApart = json.includes('{"') || body.trimEnd().endsWith(json)
  return standsApart && !PAGE_MARKUP.test(found.stray) ? found : undefined
}
