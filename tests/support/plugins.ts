import { existsSync } from 'node:fs'
import { cp, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { root } from '../../scripts/support/paths'

/** Activates a stand-in from tests/fixtures/plugins, or the real plugin where `PLATEN_PLUGINS` has a folder of that name. */
export async function activate(site, name) {
  const real = process.env.PLATEN_PLUGINS && join(process.env.PLATEN_PLUGINS, name)
  const folder = join(site.wordpress.wordpressDir, 'wp-content/plugins', name)
  if (real && existsSync(real)) await cp(real, folder, { recursive: true, dereference: true })
  else await cp(join(root, `tests/fixtures/plugins/${name}.php`), join(folder, `${name}.php`))

  await site.php(`require_once ABSPATH . 'wp-admin/includes/plugin.php';
    $failure = activate_plugin( "$args/" . key( get_plugins( "/$args" ) ) );
    if ( $failure ) throw new Exception( $failure->get_error_message() );`, name)
  await site.php('flush_rewrite_rules();')
}

/** Adds a mu-plugin for the rest of the test file. */
export const addCode = (site, name, code) => writeFile(join(site.wordpress.wordpressDir, `wp-content/mu-plugins/test-${name}.php`), `<?php ${code}`)

export const jsonOf = (site, path) => site.get(`${path}${path.includes('?') ? '&' : '?'}contentType=json`)
