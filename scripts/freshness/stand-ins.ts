import { cp, readdir } from 'node:fs/promises'
import { join } from 'node:path'
import { root } from '../support/paths'
import type { WordPress } from '../wordpress/embedded'

const FOLDER = join(root, 'scripts/freshness/plugins')

/** Each of these gets a page of its own, at /shows/NAME/. */
const SHORTCODES = ['snippet', 'snippets', 'notes', 'longest', 'badges', 'jobs', 'newest', 'rate', 'price', 'prices', 'early']

/** Installs a small plugin for each way in which real ones keep what they show. None of them knows of Platen. */
export async function installStandIns(wordpress: WordPress): Promise<void> {
  for (const file of await readdir(FOLDER)) await cp(join(FOLDER, file), join(wordpress.wordpressDir, 'wp-content/mu-plugins', `stand-in-${file}`))
  await wordpress.php(`
    do_action( 'stand_in_install' );
    foreach ( $args as $name ) {
      wp_insert_post( array( 'post_type' => 'shows', 'post_status' => 'publish', 'post_title' => $name, 'post_content' => "[$name]", 'post_author' => 1 ) );
    }
    delete_option( 'rewrite_rules' );`, SHORTCODES)
}
