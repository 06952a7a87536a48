/** Translations by their English text. */
export type Words = Record<string, string>

const NUMBER = /\d+(?:\.\d+)?/

/**
 * Looks a text up in each list in turn, and fills its `{placeholders}`. A server's message that has a number in it
 * is found under its text with `{size}` or `{status}` in that place.
 */
export function translate(lists: (Words | undefined)[], english: string, values: Record<string, string | number> = {}): string {
  const find = (key: string): string | undefined => lists.map(words => words?.[key]).find(text => typeof text === 'string')
  const numbered = (name: string): string | undefined => find(english.replace(NUMBER, name))?.replace(name, NUMBER.exec(english)![0])
  const text = find(english) ?? numbered('{size}') ?? numbered('{status}') ?? english
  return text.replace(/\{(\w+)\}/g, (placeholder, name: string) => String(Object.hasOwn(values, name) ? values[name] ?? placeholder : placeholder))
}
