import { newSecret } from '../secret'

export interface EnvChoices {
  /** With any user and password. */
  wordpress: string
  frontEnd: string | undefined
  relay: boolean
}

/** Nuxt's loader would take `$` for a variable, and every loader takes quotes for its own. */
const literal = (url: string): string => url.replace(/[$'"`#]/g, character => `%${character.charCodeAt(0).toString(16)}`)

export function envFile({ wordpress, frontEnd, relay }: EnvChoices): string {
  const base = frontEnd ? new URL(`${frontEnd}/`).pathname : '/'
  return `# Keep this file out of git. A host takes the same settings as environment variables.
NUXT_WORDPRESS_URL=${literal(wordpress)}

# WordPress needs the same secret, on its Platen screen or as PLATEN_SECRET in wp-config.php.
NUXT_WORDPRESS_SECRET=${newSecret()}

# The public address of this front end, for canonical links, feeds and sitemaps.
${frontEnd ? `NUXT_PUBLIC_SITE_URL=${literal(frontEnd)}` : '# NUXT_PUBLIC_SITE_URL=https://www.example.com'}
${base === '/' ? '' : `NUXT_APP_BASE_URL=${literal(base)}\n`}
# Passes carts, logins and plugins' own forms on to WordPress.
${relay ? '' : '# '}NUXT_WORDPRESS_RELAY=true
`
}
