// The ways in which hosts lay a site out, made from an embedded WordPress.
import { rename, symlink, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { LOOPBACK } from '../../cli/support/ports'
import type { Constants } from './config'
import type { WordPress } from './embedded'
import { taskFile } from './task'

/** As Bedrock has it: the site at the root, WordPress in `/wp`, and its content in `/app`. It has to be started under `/wp`. */
export async function layOutAsBedrock({ url, wordpressDir, php, configure }: WordPress): Promise<Constants> {
  const [webRoot, { origin }] = [dirname(wordpressDir), new URL(url)]
  // PHP in WebAssembly has the folder under another name.
  const contentDir = `${await php<string>('return dirname( ABSPATH );')}/app`
  await rename(join(wordpressDir, 'wp-content'), join(webRoot, 'app'))
  // Posts name their images by the old folder.
  await symlink('../app', join(wordpressDir, 'wp-content'))
  await writeFile(join(webRoot, 'index.php'), `<?php\ndefine( 'WP_USE_THEMES', true );\nrequire __DIR__ . '/wp/wp-blog-header.php';\n`)
  const constants = { WP_HOME: origin, WP_CONTENT_DIR: contentDir, WP_CONTENT_URL: `${origin}/app` }
  await configure(constants)
  return constants
}

/** Gives the site a public host name of its own, so that `wordpress.url` is an internal address. */
export async function giveOtherHost({ url, php, configure }: WordPress, constants: Constants = {}): Promise<void> {
  const renamed = (value: Constants[string]): Constants[string] => typeof value === 'string' ? value.replace(`//${LOOPBACK}:`, '//localhost:') : value
  await php(await taskFile('wordpress/tasks/move.php'), { from: url, to: renamed(url) })
  await configure(Object.fromEntries(Object.entries({ WP_HOME: url, WP_SITEURL: url, ...constants }).map(([name, value]) => [name, renamed(value)])))
}
