import { resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { wordpressAddress } from './addresses'
import { writeTypes } from './types/write'

const DEFAULT_FILE = 'wordpress-types.ts'

export const help = `Usage: platen types [--out FILE] [--wordpress URL]

Writes TypeScript types for the site's own post types, taxonomies, fields and routes.

  --out FILE        The default is ${DEFAULT_FILE}
  --wordpress URL   The default is NUXT_WORDPRESS_URL`

/** With `allowPositionals`, the site's address may stand without its flag. */
export async function run(args: string[], { allowPositionals = false } = {}): Promise<number> {
  const options = { out: { type: 'string', default: DEFAULT_FILE }, wordpress: { type: 'string' } } as const
  const { values, positionals } = parseArgs({ args, options, allowPositionals })
  await writeTypes(wordpressAddress(values.wordpress ?? positionals.at(-1)).text, resolve(values.out))
  console.log(`Wrote ${values.out}. Pass its "routes" to createClient() or withRoutes().`)
  return 0
}
