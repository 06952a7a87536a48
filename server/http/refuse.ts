import { setResponseHeaders, setResponseStatus } from 'h3'
import type { H3Event } from 'h3'
import { Refusal } from '../base/refusal'

export function requireMethod(event: H3Event, methods: string[]): void {
  if (!methods.includes(event.method)) {
    throw new Refusal(405, 'platen_method_not_allowed', `Use ${methods.join(' or ')}.`, { allow: methods.join(', ') })
  }
}

/** Answers a `Refusal` in the shape of a `WP_Error`, so that callers handle one kind of error. */
export function refuse(event: H3Event, error: unknown): { code: string, message: string, data: { status: number } } {
  if (!(error instanceof Refusal)) throw error
  setResponseStatus(event, error.status)
  setResponseHeaders(event, { ...error.headers, 'cache-control': 'no-store' })
  return { code: error.code, message: error.message, data: { status: error.status, ...error.data } }
}
