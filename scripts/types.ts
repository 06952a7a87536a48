import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { loadEnvFile } from './support/env-file'
import { root } from './support/paths'
import { writeTypes } from './types/write'

loadEnvFile(join(root, '.env'))

const { values, positionals } = parseArgs({ allowPositionals: true, options: { out: { type: 'string', default: 'wordpress-types.ts' } } })
const url = positionals[0] ?? process.env.NUXT_WORDPRESS_URL
if (!url) throw new Error('No site was named. Run "npm run types -- https://example.com", or set NUXT_WORDPRESS_URL.')

await writeTypes(url.trim(), values.out)
console.log(`Wrote ${values.out}. Pass its "routes" to createClient() or withRoutes().`)
