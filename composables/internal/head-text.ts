// Unhead reads `%s` and `%separator` in any title, description or link as placeholders, and `$&` in a title as a pattern.
// Its own switch for that would also turn off a site's `titleTemplate`. So two noncharacters stand in while it works.

const [PERCENT, DOLLAR] = ['\uFDD0', '\uFDD1']

/** Text for `useHead`, to come out as it is. */
export const asPlainText = (text: string): string => text.replace(/%(?![\dA-F]{2})/g, PERCENT).replace(/\$(?=[$&`'])/g, DOLLAR)

/** Undoes `asPlainText`. */
export const restoreText = (text: string): string => text.replaceAll(PERCENT, '%').replaceAll(DOLLAR, '$')
