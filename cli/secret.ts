import { randomBytes } from 'node:crypto'
import { parseArgs } from 'node:util'

export const help = `Usage: platen secret

Prints a new secret. Give it to the front end as NUXT_WORDPRESS_SECRET, and to WordPress
on the Platen screen in wp-admin, or as PLATEN_SECRET in wp-config.php.`

export const newSecret = (): string => `whsec_${randomBytes(32).toString('base64')}`

export async function run(args: string[]): Promise<number> {
  parseArgs({ args })
  console.log(newSecret())
  return 0
}
