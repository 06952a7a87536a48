import { mkdir, rm, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { onTestFinished } from 'vitest'

export async function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    await mkdir(dirname(join(folder, name)), { recursive: true })
    await writeFile(join(folder, name), text)
  }
}

/** Activates a plugin with some files, for this test only. In its code, `$url` gives a file's address. */
export async function addPlugin(site, name, code, files = {}) {
  const folder = join(site.wordpress.wordpressDir, 'wp-content/plugins', name)
  await writeFiles(folder, { ...files, 'plugin.php': `<?php /* Plugin Name: The ${name} plugin */ $url = fn ( $file ) => plugins_url( $file, __FILE__ ); ${code}` })
  onTestFinished(async () => {
    await site.php(`deactivate_plugins( "$args/plugin.php" );`, name)
    await rm(folder, { recursive: true })
  })
  await site.php(`activate_plugin( "$args/plugin.php" );`, name)
}

export const setContent = (site, slug, html) => site.php(`kses_remove_filters();
  wp_update_post( wp_slash( array( 'ID' => get_page_by_path( $args[0], OBJECT, array( 'post', 'page' ) )->ID, 'post_content' => $args[1] ) ) );`, [slug, html])
