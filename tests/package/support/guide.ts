// Reads the guide and the reference, so that the test sites are made of what they tell people to type.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from '../../../scripts/support/paths'

const blocksOf = page => [...readFileSync(join(root, `docs/${page}.md`), 'utf8').matchAll(/^```(\w+)\n([^]*?)^```/gm)].map(([, language, code]) => ({ language, code }))

// The PHP examples are run by the tests of what they do.
const blocks = ['building', 'composables', 'developer-ids', 'fields', 'forms', 'visitor-state', 'writes', 'first-site'].flatMap(blocksOf).filter(({ language }) => language !== 'php')

/** By path. Of two versions of a file, the later stands. */
export const guideFiles = Object.fromEntries(blocks.filter(({ language }) => language !== 'sh').map(({ code }) => {
  const path = /^(?:\/\/|#|<!--|\/\*) (\S*\.\w+)\s/.exec(code)?.[1]
  if (!path) throw new Error(`This example does not begin with the name of its file:\n${code}`)
  return [path, code]
}))

const commands = blocks.filter(({ language }) => language === 'sh').flatMap(({ code }) => code.trim().split('\n'))

/** The first command that begins so, as words, with `swaps` in place of its example values. */
export function guideCommand(beginning, swaps = {}) {
  const words = commands.find(command => command.startsWith(beginning))?.split(' ')
  if (!words) throw new Error(`The guide has no command that begins with "${beginning}".`)
  const unused = Object.keys(swaps).find(word => !words.includes(word))
  if (unused) throw new Error(`"${words.join(' ')}" has no "${unused}" to replace.`)
  return words.map(word => swaps[word] ?? word)
}
