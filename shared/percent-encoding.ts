const encoder = new TextEncoder()

/**
 * Decodes a query's name or value as PHP does, to a string of bytes (one character each).
 * Unlike `decodeURIComponent`, it keeps invalid UTF-8 and a stray `%`.
 */
export function decodeBytes(text: string): string {
  return text.replace(/%[\da-f]{2}|\+|\P{ASCII}/giu, (match) => {
    if (match === '+') return ' '
    return String.fromCharCode(...match[0] === '%' ? [Number.parseInt(match.slice(1), 16)] : encoder.encode(match))
  })
}

/** Encodes a string of bytes. Only what is plain text anywhere in a query stays as it is. */
export function encodeBytes(bytes: string): string {
  return bytes.replace(/[^\w.~,/:-]/g, byte => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`)
}

/** Splits a query into its names and values, as strings of bytes. */
export function splitQuery(query: string): [name: string, value: string][] {
  return query.split('&').filter(Boolean).map((pair) => {
    const [name, value] = splitAt(pair, '=')
    return [decodeBytes(name), decodeBytes(value)]
  })
}

/** The text before the first `separator`, and the text after it. */
export function splitAt(text: string, separator: string): [string, string] {
  const at = text.indexOf(separator)
  return at < 0 ? [text, ''] : [text.slice(0, at), text.slice(at + 1)]
}
