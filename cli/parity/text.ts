import { parse } from 'parse5'
import type { DefaultTreeAdapterTypes } from 'parse5'

type Parent = DefaultTreeAdapterTypes.ParentNode

const UNSEEN = new Set(['head', 'script', 'style', 'template', 'noscript', 'form'])

/** Shorter text is a label, or too common to tell anything. */
const MIN_LETTERS = 12

const plain = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')

/** The text nodes of a page that a visitor sees, within the elements that `isKept` picks. */
function* texts(node: Parent, isKept: (classes: string[]) => boolean, isInside = false): Generator<string> {
  for (const child of node.childNodes) {
    if ('value' in child && isInside) yield child.value
    if (!('tagName' in child) || UNSEEN.has(child.tagName)) continue
    const classes = child.attrs.find(({ name }) => name === 'class')?.value.split(/\s+/) ?? []
    // The theme has an embedded post's card in a frame.
    if (!classes.includes('post-embed')) yield* texts(child, isKept, isInside || isKept(classes))
  }
}

/**
 * The first text of a post or a comment that Platen's page has, and the theme's lacks.
 * A theme may list posts without their excerpts, so those count only where it lists no post at all.
 */
export function findLeak(theme: string, platen: string, themeHasPosts: boolean): string | undefined {
  const shown = plain([...texts(parse(theme), () => true)].join(''))
  // What stands ahead of the first post is a list's own description.
  const main = parse(/<main\b[^]*<\/main>/.exec(platen)?.[0].replace(/^[^]*?(?=<article\b)|^[^]*$/, '') ?? '')
  const isPosts = (classes: string[]): boolean => classes.includes('content') || (!themeHasPosts && classes.includes('post-card'))
  return [...texts(main, isPosts)].find(text => plain(text).length >= MIN_LETTERS && !shown.includes(plain(text)))?.trim().slice(0, 80)
}
