// How much of a header's menu fits. It is worked out from the labels, so that the page needs no script to measure them.
import type { WpMenuItem } from './content'

/** In rem, as SiteMenu's styles have them: a Latin letter, a picture, the gap after an item, and its submenu's toggle. */
const [LETTER, PICTURE, GAP, TOGGLE] = [0.5, 3, 1.5, 1.2]

/** Two rows on a phone. */
const SHORT = 36

/** One row on a desktop, and the part of it that the "More" button takes. */
const [ROW, MORE] = [58, 7]

/** Chinese, Japanese and Korean characters are twice as wide, and so are emoji. */
const letters = (text: string): number => text.replace(/[\u2E80-\uD7FF\uFF00-\uFFEF]/g, '..').length

function widthOf({ title, titleHtml, children }: WpMenuItem): number {
  return letters(title) * LETTER + GAP + (/<(?:img|svg)/.test(titleHtml ?? '') ? PICTURE : 0) + (children.length > 0 ? TOGGLE : 0)
}

/** Splits a menu into its row and the rest. One that `isLong` does not fit on a phone. */
export function splitMenu(items: WpMenuItem[]): { row: WpMenuItem[], rest: WpMenuItem[], isLong: boolean } {
  let width = 0
  const ends = items.map(item => width += widthOf(item))
  const count = width <= ROW ? items.length : Math.max(1, ends.filter(end => end <= ROW - MORE).length)
  return { row: items.slice(0, count), rest: items.slice(count), isLong: width > SHORT }
}
