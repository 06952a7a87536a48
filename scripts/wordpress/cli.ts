import { join } from 'node:path'
import { start } from '../../cli/support/processes'
import { downloadWordPress } from './files'
import { nativeLacks } from './native'
import type { Stack } from './stack'

export interface CliResult {
  code: number
  /** Both stdout and stderr. */
  output: string
}

/** Runs WP-CLI against a site. It uses the PHP on the PATH, whatever serves the site. */
export async function runCli(wordpressDir: string, database: Stack['database'], args: string[]): Promise<CliResult> {
  const lacks = nativeLacks(database)
  if (lacks) throw new Error(`WP-CLI needs native PHP, but ${lacks}. Install php-cli and the extensions that WordPress needs.`)

  const phar = join(await downloadWordPress(), 'wp-cli/wp-cli.phar')
  const child = start('php', [phar, `--path=${wordpressDir}`, '--allow-root', '--no-color', ...args], { cwd: wordpressDir })
  return { code: await child.exited, output: child.output() }
}
