import { parseArgs } from 'node:util'
import { describeParts, findPart, listParts, TEMPLATES } from './eject/parts'
import { readSiteFolders } from './eject/site-folders'
import { sourceForSite } from './eject/source'
import { requireFree, writeNewFiles } from './support/new-files'

export const help = `Usage: platen eject NAME...
       platen eject TEMPLATE --as NAME

Copies Platen's templates, components or layouts into the site in the current folder, where
they replace the originals. It overwrites nothing. With no name, it lists them.

  --as NAME   Give a template another of WordPress's names, such as single-event`

const OWN_TEMPLATE = 'A template of your own also gets the URLs that a plugin would render in its place, such as a shop\'s.'

function renamed(chosen: string[], name: string): string {
  if (chosen.length !== 1 || !chosen[0]!.startsWith(TEMPLATES)) throw new Error('--as takes one template, such as singular or index.')
  const stem = name.replace(/\.(?:vue|php|html)$/, '')
  if (!/^[\p{L}\p{N}][\p{L}\p{N}\p{M}_%-]*$/u.test(stem)) {
    throw new Error(`--as must be a template's name, such as single-event or page-about, and not "${name}".`)
  }
  return `${TEMPLATES}${stem}.vue`
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: { as: { type: 'string' } } })
  const parts = await listParts()
  if (args.length === 0) {
    console.log(describeParts(parts))
    return 0
  }

  const chosen = [...new Set(positionals.map(name => findPart(parts, name)))]
  const newPath = values.as === undefined ? undefined : renamed(chosen, values.as)
  const site = process.cwd()
  const inSite = await readSiteFolders(site)
  const files = chosen.map(path => ({ path: inSite(newPath ?? path), content: sourceForSite(path) }))
  await requireFree(site, files.map(({ path }) => path), 'Edit that, or move it away to start again from Platen\'s.')
  await writeNewFiles(site, files)

  for (const { path } of files) console.log(`Wrote ${path}.`)
  if (chosen.some(path => path.startsWith(TEMPLATES))) console.log(OWN_TEMPLATE)
  return 0
}
