// Only what the manual makes public is used here, so that it works on the plugin of any release.
import { send } from '../../support/http'
import { sign } from '../../support/site'

/** Calls one of the plugin's routes that need the secret. */
export async function signedCall(site, route, data = {}) {
  const body = JSON.stringify(data)
  const headers = { 'content-type': 'application/json', ...sign(site.wordpress.secret, body) }
  const { status, json, text } = await send(site.wordpress.url, `/?rest_route=/platen/v1/${route}&_platen=1`, { method: 'POST', body, headers })
  if (status !== 200) throw new Error(`/platen/v1/${route} answered ${status}: ${text}`)
  return json
}

/** Makes a draft, and returns the path on the front end to which its Preview button leads. */
export async function previewDraft(site, words) {
  const { link, cookie } = await site.php(`$id = wp_insert_post( array( 'post_title' => 'A draft', 'post_content' => $args, 'post_author' => 1 ) );
    $token = WP_Session_Tokens::get_instance( 1 )->create( time() + 999 );
    $cookie = fn ( $name, $scheme ) => "$name=" . wp_generate_auth_cookie( 1, time() + 999, $scheme, $token );
    return array( 'link' => get_preview_post_link( $id ), 'cookie' => $cookie( AUTH_COOKIE, 'auth' ) . '; ' . $cookie( LOGGED_IN_COOKIE, 'logged_in' ) );`, words)
  const { headers } = await send(site.wordpress.url, link.replace(site.wordpress.url, ''), { headers: { cookie } })
  return headers.location.replace(site.webhooks.url, '')
}

/** What PHP has logged about files in mu-plugins. */
export const pluginNotices = site => site.phpLog().split('\n').filter(line => /PHP (?:Notice|Warning|Deprecated|Fatal).*mu-plugins/.test(line))
