/** The least that Standard Webhooks allows. A shorter secret still works, as version 0.1.0 took 16 bytes. */
const ADVISED_BYTES = 24

/** A warning for the shortest of the secrets, if it needs one. */
export function shortSecretWarning(secrets: string[]): string | undefined {
  const bytes = Math.min(...secrets.map(secret => Buffer.from(secret.replace('whsec_', ''), 'base64').length))
  if (bytes >= ADVISED_BYTES) return undefined
  return `NUXT_WORDPRESS_SECRET has ${bytes} bytes, and should have at least ${ADVISED_BYTES}. `
    + 'Make a new one with "npx platen secret", and give it to WordPress too.'
}
