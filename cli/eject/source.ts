import { readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { packageRoot } from '../support/package-root'

/** Nuxt gives a layer this alias, from the name in its config. */
const LAYER = '#layers/platen'

const PUBLIC_MODULES = new Map([['shared/content', 'nuxt-platen/types']])

const RELATIVE_IMPORT = /(?<=\b(?:from |import |import\()')\.\.?\/[^']+/g
const LINKED_STYLE = /<style([^>]*) src="(\.[^"]+)"([^>]*?) ?\/>/g

const read = (path: string): string => readFileSync(join(packageRoot, path), 'utf8')

/** One of Platen's files as a site needs it: with imports that lead into the package, and with its stylesheets inside. */
export function sourceForSite(path: string): string {
  const fromRoot = (relative: string): string => posix.join(posix.dirname(path), relative)
  return read(path)
    .replace(RELATIVE_IMPORT, relative => PUBLIC_MODULES.get(fromRoot(relative)) ?? `${LAYER}/${fromRoot(relative)}`)
    .replace(LINKED_STYLE, (_, before: string, file: string, after: string) => `<style${before}${after}>\n${read(fromRoot(file))}</style>`)
}
