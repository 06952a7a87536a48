import { resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { writeTypes } from './types/write'
import { wordpressAddress } from './addresses'

const DEFAULT_FILE = 'wordpress-types.ts'

export const help = `Usage: platen types [--out FILE] [--wordpress URL]

Writes TypeScript types for the site's own post types, taxonomies, fields and routes.

  --out FILE        The default is ${DEFAULT_FILE}
  --wordpress URL   The default is NUXT_WORDPRESS_URL`

export async function run(args: string[]): Promise<number> {
  const { values } = parseArgs({ args, options: { out: { type: 'string', default: DEFAULT_FILE }, wordpress: { type: 'string' } } })
  await writeTypes(wordpressAddress(values.wordpress).text, resolve(values.out))
  console.log(`Wrote ${values.out}. Pass its "routes" to createClient() or withRoutes().`)
  return 0
}
