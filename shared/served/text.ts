// Text that is in the page already, and so is left out of the hydration data.

/** Marks the element that holds such a text. Its value is the text's checksum. */
export const SERVED_ATTRIBUTE = 'data-served'

/** After `kept` characters that `innerHTML` spells as the source does, the next `dropped` were `source`. */
export type Respelling = [kept: number, dropped: number, source: string]

/** What the browser needs to get a text back, character for character. */
export type ServedText = [checksum: string, length: number, ...Respelling[]]

/** Notices accidents. Whoever could forge it can change the page anyway. */
export function checksum(text: string): string {
  let sum = text.length
  for (let at = 0; at < text.length; at++) sum = (Math.imul(sum, 65_599) + text.charCodeAt(at)) | 0
  return (sum >>> 0).toString(36)
}

/** The text behind an element's `innerHTML`, unless something has changed the element. */
export function fromElement([sum, , ...respellings]: ServedText, innerHtml: string): string | undefined {
  let [text, at] = ['', 0]
  for (const [kept, dropped, source] of respellings) {
    text += innerHtml.slice(at, at + kept) + source
    at += kept + dropped
  }
  text += innerHtml.slice(at)
  return checksum(text) === sum ? text : undefined
}

/** The text in a page's source, unless that is another version of the page. */
export function fromSource([sum, length]: ServedText, page: string): string | undefined {
  const start = page.indexOf('>', page.indexOf(`${SERVED_ATTRIBUTE}="${sum}"`)) + 1
  const text = page.slice(start, start + length)
  return checksum(text) === sum ? text : undefined
}
