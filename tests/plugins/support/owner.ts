// What a site's owner, and time, do to WordPress.
import { expect, vi } from 'vitest'
import { send } from '../../support/http'

/** php-fpm answers before the plugin's work is done. This waits until no other worker is left with any. */
export const settle = site => vi.waitUntil(() => site.php(`global $wpdb;
  return '1' === $wpdb->get_var( 'SELECT COUNT(*) FROM information_schema.PROCESSLIST WHERE DB = DATABASE()' );`), { timeout: 120_000, interval: 300 })

/** Makes requests with an administrator's cookies, as wp-admin's own screens do. */
export async function asAdmin(site) {
  const { cookie, nonce } = await site.php(`$token = WP_Session_Tokens::get_instance( 1 )->create( $until = time() + DAY_IN_SECONDS );
    $_COOKIE = array( AUTH_COOKIE => wp_generate_auth_cookie( 1, $until, 'auth', $token ), LOGGED_IN_COOKIE => wp_generate_auth_cookie( 1, $until, 'logged_in', $token ) );
    wp_set_current_user( 1 );
    return array( 'cookie' => http_build_query( $_COOKIE, '', '; ' ), 'nonce' => wp_create_nonce( 'wp_rest' ) );`)
  return {
    get: path => send(site.wordpress.url, `/wp-admin/${path}`, { headers: { cookie } }),
    async rest(route, body) {
      const headers = { cookie, 'x-wp-nonce': nonce, 'content-type': 'application/json' }
      const { status, json, text } = await send(site.wordpress.url, `/wp-json${route}`, { method: 'POST', headers, body: JSON.stringify(body) })
      expect(status, text).toBeLessThan(300)
      await settle(site)
      return json
    },
  }
}

/** Brings WP-Cron's events and Action Scheduler's jobs forward, five minutes at a time, and has wp-cron.php run those that come due. */
export async function runCronFor(site, seconds) {
  for (let left = seconds; left > 0; left -= 300) {
    await site.php(`global $wpdb;
      $events = _get_cron_array();
      _set_cron_array( array_combine( array_map( fn ( $time ) => $time - $args, array_keys( $events ) ), $events ) );
      if ( isset( $wpdb->actionscheduler_actions ) ) {
        $wpdb->query( "UPDATE $wpdb->actionscheduler_actions SET scheduled_date_gmt = scheduled_date_gmt - INTERVAL $args SECOND WHERE status = 'pending'" );
      }`, Math.min(left, 300))
    await send(site.wordpress.url, '/wp-cron.php')
    await settle(site)
  }
}
