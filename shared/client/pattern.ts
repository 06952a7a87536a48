/** One step of a route: a fixed segment, or a named group with the text around it. */
export interface Part {
  name: string
  before: string
  after: string
  /** Only a named group has one. */
  source?: string
}

/** Where the group that opens at `start` ends. */
function endOfGroup(pattern: string, start: number): number {
  let depth = 0
  for (const { 0: token, index } of pattern.slice(start).matchAll(/\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]|[()]/g)) {
    if (token === '(') depth++
    if (token === ')' && --depth === 0) return start + index + 1
  }
  return 0
}

/**
 * Splits a pattern as `register_rest_route()` takes it. One with a regular expression outside
 * its named groups gives undefined, as no setter could fill that in.
 */
export function parsePattern(pattern: string): Part[] | undefined {
  const groups: [name: string, source: string][] = []
  let outline = pattern
  for (let match; (match = /\(\?P?<(\w+)>/.exec(outline));) {
    const end = endOfGroup(outline, match.index)
    if (!end) return undefined
    groups.push([match[1]!, outline.slice(match.index + match[0].length, end - 1)])
    outline = `${outline.slice(0, match.index)}\0${outline.slice(end)}`
  }
  // A chain may stop after any part, so it does not matter which are optional.
  outline = outline.replace(/\\([/.=-])/g, '$1').replace(/\((?:\?:)?(?=\/)|\)\?|([/\0])\?|^\^|\$$/g, '$1')
  if (/[^\w/.=,:@~\0-]/.test(outline) || outline.split('\0').length !== groups.length + 1) return undefined

  return outline.split('/').filter(Boolean).flatMap((segment): Part[] => {
    const texts = segment.split('\0')
    if (texts.length === 1) return [{ name: segment, before: '/', after: '' }]
    return groups.splice(0, texts.length - 1).map(([name, source], at) => ({ name, source, before: at ? '' : `/${texts[0]}`, after: texts[at + 1]! }))
  })
}

export function accepts({ name, source }: Part, value: string): boolean {
  if (source === undefined) return value === name
  // WordPress is left to judge what only PCRE can read.
  if (!source || /\\[pPAzZhRQ]|\[:\w+:\]|\\x\{/.test(source)) return true
  try {
    return new RegExp(`^(?:${source.replaceAll('(?P<', '(?<')})$`, 'i').test(value)
  }
  catch {
    return true
  }
}

export function camelCase(name: string): string {
  return name.replace(/[_-]+(.)/g, (_, letter: string) => letter.toUpperCase())
}
