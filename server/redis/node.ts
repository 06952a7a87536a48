import { isIP } from 'node:net'
import { checkServerIdentity } from 'node:tls'
import type { ConnectionOptions } from 'node:tls'
import { addressText } from '../settings/redis'
import type { RedisAddress, RedisSettings } from '../settings/redis'

export type Argument = string | number | Buffer

/** One connection to one server. It is never made again, so all its answers come from the same server. */
export interface RedisNode {
  address: RedisAddress
  /** Strings in the answer are buffers. */
  call: (command: string, ...args: Argument[]) => Promise<unknown>
  subscribe: (channel: string, onMessage: (message: string) => void) => Promise<unknown>
  /** Resolves with the cause, once the connection has ended. */
  closed: Promise<Error>
  /** What went wrong without ending the connection, as a database that cannot be selected does. */
  complaint: () => Error | undefined
  close: () => void
}

/** A fault of the set-up, which another try will not mend. */
export class RedisRefusal extends Error {}

export const TIMEOUT_MS = 1000
export const CONNECT_MS = 5000

/** What a server answers while it starts, fails over or gives a slot away. */
const PASSING = /^(?:MOVED|ASK|TRYAGAIN|CLUSTERDOWN|MASTERDOWN|NOREPLICAS|LOADING|BUSY)\b|READONLY|max number of clients/

const HINTS: [RegExp, string][] = [
  [/SELF_SIGNED|UNABLE_TO_(?:VERIFY|GET_ISSUER)/, 'Give the certificate of its authority as NUXT_REDIS_TLS_CA.'],
  [/ALERT_CERTIFICATE_REQUIRED|ALERT_UNKNOWN_CA/, 'It wants a client certificate that it trusts. See NUXT_REDIS_TLS_CERT.'],
  [/CERT_/, 'See NUXT_REDIS_TLS_CA and NUXT_REDIS_TLS_VERIFY.'],
]

export function isRefusal(error: Error): boolean {
  return error instanceof RedisRefusal || (error.name === 'ReplyError' && !PASSING.test(error.message))
}

function explain(error: NodeJS.ErrnoException, address: RedisAddress, isTls: boolean): Error {
  if (error.name === 'ReplyError') return error
  const text = `${addressText(address)}: ${(error.message || String(error.code)).trim().replace(/\.$/, '')}.`
  const hint = HINTS.find(([pattern]) => pattern.test(error.code ?? ''))?.[1]
  if (hint) return new RedisRefusal(`${text} ${hint}`)
  const mayLackTls = !isTls && (error.code === 'ECONNRESET' || error.name === 'ParserError')
  return new Error(mayLackTls ? `${text} If it expects TLS, the URL must start with rediss.` : text)
}

/** A cluster or a Sentinel may give an IP address for a server whose certificate has only the name in the URL. */
function tlsOptions({ addresses, tls, options }: RedisSettings, host: string): ConnectionOptions {
  const servername = [host, ...addresses.map(each => each.host)].find(each => !isIP(each))
  return {
    ...options.tls && { profile: options.tls },
    ...tls,
    servername,
    checkServerIdentity: (_, certificate) => checkServerIdentity(host, certificate) && checkServerIdentity(servername ?? host, certificate),
  }
}

export async function openNode(settings: RedisSettings, address: RedisAddress): Promise<RedisNode> {
  // Loaded here, so that a site without Redis does not pay for it at start-up.
  const { Redis } = await import('ioredis')
  const { username, password, db, isTls, options } = settings
  const client = new Redis({
    connectTimeout: CONNECT_MS,
    socketTimeout: TIMEOUT_MS,
    disconnectTimeout: 0,
    keepAlive: 10_000,
    ...options,
    ...address,
    family: Number(options.family) || 0,
    tls: isTls ? tlsOptions(settings, address.host) : undefined,
    username,
    password,
    db,
    lazyConnect: true,
    retryStrategy: null,
    enableOfflineQueue: false,
    enableReadyCheck: false,
    disableClientInfo: true,
  })

  let problem: Error | undefined
  client.on('error', (error: Error) => (problem = explain(error, address, isTls)))
  const cause = (): Error => problem ?? new Error(`${addressText(address)} closed the connection.`)
  const fail = (error: Error): Promise<never> => Promise.reject(error.name === 'ReplyError' ? error : cause())
  const closed = new Promise<Error>(resolve => client.once('end', () => resolve(cause())))
  await client.connect().catch(fail)

  return {
    address,
    closed,
    complaint: () => problem,
    close: () => client.disconnect(),
    call: (command, ...args) => client.callBuffer(command, args).catch(fail),
    subscribe(channel, onMessage) {
      client.on('message', (_, message: string) => onMessage(message))
      // A script publishes on the name of its key, which ioredis has prefixed.
      return client.subscribe((options.keyPrefix ?? '') + channel).catch(fail)
    },
  }
}
