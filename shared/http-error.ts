import type { WpError } from './client'

/** What `createError` takes for a client's error. One that got no answer is a 503. */
export function httpErrorOf({ status, message, code }: WpError): { statusCode: number, message: string, data: { code: string } } {
  return { statusCode: status || 503, message, data: { code } }
}
