import { beforeAll, expect } from 'vitest'
import { HIT } from './site'

/** PHP that each edit may use. */
export const HELPERS = `
  global $wpdb;
  wp_set_current_user( 1 );
  $id = fn ( $slug, $type = 'post' ) => get_page_by_path( $slug, OBJECT, $type )->ID;
  $update = fn ( $post, $fields ) => wp_update_post( array( 'ID' => is_int( $post ) ? $post : $id( $post ) ) + $fields );
  $category = fn ( $slug ) => get_category_by_slug( $slug )->term_id;
  $rest = function ( $method, $route, $body ) {
    $request = new WP_REST_Request( $method, $route );
    $request->set_body_params( $body );
    if ( rest_do_request( $request )->is_error() ) throw new Exception( "$route failed" );
  };`

export async function readAll(frontEnd, paths) {
  const responses = []
  for (const path of paths) responses.push(await frontEnd.get(path))
  return responses
}

/**
 * Returns a check of one edit, which is `php` or the function `act`. Afterwards each URL must equal an uncached answer.
 * Those in `changes` must have changed, and those in `keeps` must still be hits. Text that matches `ignored` may differ.
 */
export function usePurgeCheck(site, { ignored = /$^/g } = {}) {
  const shown = ({ status, headers, text }) => [status, headers.location, headers['x-wp-total'], text.replace(ignored, '')]
  let reference
  beforeAll(async () => {
    reference = await site.launch()
    return reference.stop
  })

  return async ({ before, php, act = () => site.php(HELPERS + php), changes = [], keeps = [] }) => {
    const paths = [...changes, ...keeps]
    if (before) await site.php(HELPERS + before)
    const old = await readAll(site, paths)
    await act()
    const cached = await readAll(site, paths)
    await site.purge(['all'], reference)
    const uncached = await readAll(reference, paths)

    for (const [at, path] of paths.entries()) {
      expect(shown(cached[at]), `${path} is stale`).toEqual(shown(uncached[at]))
      if (keeps.includes(path)) expect(cached[at].cache, `${path} was purged`).toBe(HIT)
      else expect(shown(cached[at]), `${path} did not change`).not.toEqual(shown(old[at]))
    }
  }
}

/** The journal's entries that an action makes, as their causes and tags. */
export async function entriesOf(site, act) {
  const last = await site.php(`return (int) $GLOBALS['wpdb']->get_var( 'SELECT MAX(id) FROM wp_platen_journal' );`)
  await act()
  return site.php(`return $GLOBALS['wpdb']->get_results( "SELECT cause, tags FROM wp_platen_journal WHERE id > $args" );`, last)
}
