const HEAD_START = /<head\b[^>]*>(?:\s*<meta\s+charset[^>]*>)?/i

/** Puts a script ahead of a document's others. A piece of HTML with no head stays as it is. */
export function withScript(html: string, script: string): string {
  return html.replace(HEAD_START, start => start + script)
}
