import { readdir } from 'node:fs/promises'
import { join, posix, sep } from 'node:path'
import { packageRoot } from '../support/package-root'

export const TEMPLATES = 'components/templates/'

/** The paths of the files that a site can replace. */
export async function listParts(): Promise<string[]> {
  const paths = ['app.vue', 'error.vue']
  for (const folder of ['components', 'layouts']) {
    const names = await readdir(join(packageRoot, folder), { recursive: true })
    paths.push(...names.filter(name => /\.(?:vue|ts)$/.test(name)).map(name => `${folder}/${name.replaceAll(sep, '/')}`))
  }
  return paths.sort()
}

export const nameOf = (path: string): string => posix.parse(path).name

/** Leaves out what people spell in several ways, so that `<post-card>` and `PostCard.vue` are the same. */
const plain = (name: string): string => name.replaceAll('\\', '/').replace(/\.(?:vue|ts)$|^\.\/|[-<>\s]/g, '').toLowerCase()

/** The part that a name or the end of a path stands for. */
export function findPart(parts: string[], name: string): string {
  const found = parts.find(path => `/${plain(path)}`.endsWith(`/${plain(name)}`))
  if (found) return found

  const similar = parts.map(nameOf).filter(each => plain(name) && plain(each).includes(plain(name)))
  const advice = similar.length > 0
    ? `Did you mean ${similar.join(', ')}?`
    : 'For a new template, start from one of Platen\'s, as in "platen eject singular --as single-event".'
  throw new Error(`Platen has no template, component or layout named "${name}". ${advice}\n"platen eject" lists them all.`)
}

/** The names, with a line for each folder. */
export function describeParts(parts: string[]): string {
  const folders = [...new Set(parts.map(path => posix.dirname(path)))]
  const names = (folder: string): string => parts.filter(path => posix.dirname(path) === folder).map(nameOf).join(' ')
  return folders.map(folder => `${folder}/\n  ${names(folder)}`).join('\n')
}
