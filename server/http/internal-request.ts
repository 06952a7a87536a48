import type { IncomingMessage } from 'node:http'

/**
 * Whether this process made the request itself, as a render does. Nitro has no public way to ask,
 * so this reads the mark that its stand-in for Node's request carries.
 */
export const isInternal = (request: IncomingMessage): boolean => '__unenv__' in request
