import { getRequestHeader, setResponseHeader, setResponseHeaders, setResponseStatus } from 'h3'
import type { H3Event } from 'h3'
import type { FormResult } from '../../shared/forms'
import { Refusal } from '../refusal'
import { readBoundedBody } from '../request-body'
import { Outage } from '../wordpress/outage'
import type { SubmitForm } from './forms'

export function isFormPost(event: H3Event): boolean {
  return event.method === 'POST' && /^application\/x-www-form-urlencoded\b/i.test(getRequestHeader(event, 'content-type') ?? '')
}

/**
 * Answers a form that was posted to a page. A script gets the result as JSON. Without one, the
 * page is rendered with the result, so a refusal shows beside what was typed.
 */
export async function answerForm(event: H3Event, submit: SubmitForm, render: (event: H3Event) => Promise<unknown>): Promise<unknown> {
  const fields = Object.fromEntries(new URLSearchParams((await readBoundedBody(event)).toString()))
  const { password, ...values } = fields
  let refusal: Refusal | undefined
  const result = await submit(event, fields).catch((error: unknown): FormResult => {
    if (!(error instanceof Refusal) || error.code === 'platen_other_origin') throw error
    refusal = error
    const message = error instanceof Outage ? 'This could not be sent right now. Please try again in a moment.' : error.message
    return { form: fields.form === 'unlock' ? 'unlock' : 'comment', outcome: 'refused', message, values }
  })

  event.context.wpForm = result
  const body = getRequestHeader(event, 'accept') === 'application/json' ? result : await render(event)
  setResponseHeader(event, 'cache-control', 'private, no-store')
  if (refusal) {
    setResponseStatus(event, refusal.status)
    setResponseHeaders(event, refusal.headers)
  }
  return body
}
