import { WpError } from './error'

/** An application password, a bearer token, or the `wp_rest` nonce that goes with a login cookie. */
export type WpAuth = { username: string, password: string } | { token: string } | { nonce: string }

export function authHeaders(auth: WpAuth): Record<string, string> {
  const { username, password, token, nonce } = auth as Record<string, string | undefined>
  if (username && password) {
    return { authorization: `Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(`${username}:${password}`)))}` }
  }
  // Checked here, because fetch() quotes a malformed header in its error.
  const secret = (token || nonce || '').trim()
  if (!/^[!-~]+$/.test(secret)) {
    throw new WpError('platen_bad_auth', 'The credentials are empty or malformed. Pass { username, password }, { token } or { nonce }.')
  }
  return token ? { authorization: `Bearer ${secret}` } : { 'x-wp-nonce': secret }
}
