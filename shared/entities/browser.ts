/** The browser has the table of entities already, which saves shipping 20 kB of it. */
export function decodeEntities(text: string): string {
  if (!text.includes('&')) return text
  const decoder = document.createElement('textarea')
  decoder.innerHTML = text.replaceAll('<', '&lt;')
  return decoder.value
}
