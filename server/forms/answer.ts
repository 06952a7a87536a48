import { getRequestHeader, setResponseHeader, setResponseHeaders, setResponseStatus } from 'h3'
import type { H3Event } from 'h3'
import { FORM_PROVIDERS } from '../../shared/forms'
import type { FormResult } from '../../shared/forms'
import { MEGABYTE, OVER_LIMIT, withSize } from '../../shared/upload-limit'
import { Outage } from '../base/outage'
import { Refusal } from '../base/refusal'
import { MAX_BODY_BYTES, readBoundedBody } from '../http/request-body'
import type { Settings } from '../settings/settings'
import type { SubmitForm } from './core-forms'
import { requireOwnOrigin } from './guard'
import type { RateLimit } from './guard'
import type { PluginForms } from './plugin-forms'

export interface Forms {
  submitCore: SubmitForm
  plugins: PluginForms
  limitRate: RateLimit
}

const FORM_TYPE = /^(?:application\/x-www-form-urlencoded|(multipart)\/form-data)\b/i

export function isFormPost(event: H3Event): boolean {
  return event.method === 'POST' && FORM_TYPE.test(getRequestHeader(event, 'content-type') ?? '')
}

export function readFormBody(event: H3Event, maxUploadBytes: number): Promise<Buffer> {
  const mayHaveFiles = Boolean(FORM_TYPE.exec(getRequestHeader(event, 'content-type')!)![1])
  return readBoundedBody(event, mayHaveFiles ? maxUploadBytes : undefined).catch((error: Refusal) => {
    throw mayHaveFiles && error.status === 413 ? new Refusal(413, error.code, withSize(OVER_LIMIT, maxUploadBytes / MEGABYTE)) : error
  })
}

export function parseForm(event: H3Event, body: Buffer): Promise<FormData> {
  return new Response(new Uint8Array(body), { headers: { 'content-type': getRequestHeader(event, 'content-type')! } }).formData().catch(() => {
    throw new Refusal(400, 'platen_bad_body', 'The body is not the form that its Content-Type says.')
  })
}

/** Whether a form is one that Platen draws. Any other is a plugin's. */
export const isOwnForm = (posted: FormData): boolean => ['comment', 'unlock', ...FORM_PROVIDERS].includes(String(posted.get('form')))

/** What a refused form's page needs, to show it again as it was. */
function typedInto(posted: FormData): Omit<FormResult, 'outcome'> {
  const entries = [...posted].filter((entry): entry is [string, string] => typeof entry[1] === 'string')
  // Of two fields with one name, the first is Platen's own.
  const { password, ...values } = { ...Object.fromEntries(entries), ...Object.fromEntries(entries.toReversed()) }
  const provider = FORM_PROVIDERS.find(name => name === values.form)
  return provider ? { form: provider, id: Number(values.id), entries } : { form: values.form === 'unlock' ? 'unlock' : 'comment', values }
}

/**
 * Answers a form that was posted to a page. A script gets the result as JSON. Without one, the
 * page is rendered with the result, so a refusal shows beside what was typed.
 */
export async function answerForm(event: H3Event, posted: FormData, settings: Settings, forms: Forms, render: () => Promise<unknown>): Promise<unknown> {
  requireOwnOrigin(event, settings)
  // Only files get the higher limit, as text may be shown again.
  const textLength = [...posted].reduce((sum, [name, value]) => sum + name.length + (typeof value === 'string' ? value.length : 0), 0)
  if (textLength > MAX_BODY_BYTES) throw new Refusal(413, 'platen_body_too_large', `A form's text may be ${MAX_BODY_BYTES} bytes.`)
  const typed = typedInto(posted)

  let refusal: Refusal | undefined
  const result = await forms.limitRate(event, 'form').then(() => (typed.entries ? forms.plugins.submit : forms.submitCore)(event, posted)).catch((error: unknown): FormResult => {
    if (!(error instanceof Refusal)) throw error
    refusal = error
    return { form: typed.form, outcome: 'refused', message: error instanceof Outage ? 'This could not be sent right now. Please try again in a moment.' : error.message }
  })

  event.context.wpForm = result.outcome === 'refused' ? { ...typed, ...result } : result
  const body = getRequestHeader(event, 'accept') === 'application/json' ? event.context.wpForm : await render()
  setResponseHeader(event, 'cache-control', 'private, no-store')
  if (result.outcome === 'refused') {
    setResponseStatus(event, refusal?.status ?? 422)
    setResponseHeaders(event, refusal?.headers ?? {})
  }
  return body
}
