import { frontEndAddress, wordpressAddress } from '../addresses'

/** The flags that name the two sites of a parity check, for `parseArgs`. */
export const SITE_FLAGS = {
  'front-end': { type: 'string' },
  'static': { type: 'boolean' },
  'wordpress': { type: 'string' },
} as const

interface SiteFlags {
  'front-end'?: string
  'static'?: boolean
  'wordpress'?: string
}

/** The front end that is running already, if the flags name one. */
export function runningFrontEnd(flags: SiteFlags): string | undefined {
  const url = frontEndAddress(flags['front-end'])
  if (flags.static && !url) throw new Error('--static needs --front-end, the address where the export is served.')
  return url
}

export function comparedWordPress(flags: SiteFlags): string {
  const { url, authorization } = wordpressAddress(flags.wordpress)
  if (authorization) throw new Error('The parity check cannot pass Basic auth. Run it from an address that the site lets in.')
  return url
}
