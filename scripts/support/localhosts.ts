import dns from 'node:dns'
import { LOOPBACK } from '../../cli/support/ports'

/** Has this process take every name below `localhost` for this machine, as browsers do and many resolvers do not. */
export function resolveLocalhosts(): void {
  const lookup = dns.lookup as (hostname: string, ...rest: unknown[]) => void
  Object.assign(dns, { lookup: (hostname: string, ...rest: unknown[]) => lookup(hostname.endsWith('.localhost') ? LOOPBACK : hostname, ...rest) })
}
