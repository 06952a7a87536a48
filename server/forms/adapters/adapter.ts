import { z } from 'zod'
import type { FormResult, WpForm, WpFormField } from '../../../shared/forms'
import { Outage } from '../../base/outage'
import { Refusal } from '../../base/refusal'
import type { Settings } from '../../settings/settings'
import { quote } from '../../wordpress/answer'
import type { Answer } from '../../wordpress/answer'
import type { Call } from '../../wordpress/connection'

export type Send = (call: Omit<Call, 'query'>) => Promise<Answer>

/** What a visitor gave for one of a form's own inputs. */
export interface Input {
  field: WpFormField
  name: string
  values: (string | File)[]
}

/** What Platen has to know of one form plugin. */
export interface FormAdapter {
  /** Undefined when there is no such form for visitors. */
  define: (id: number, send: Send, settings: Settings) => Promise<WpForm | undefined>
  /** `page` is the path and query that the form was posted to. */
  submit: (id: number, inputs: Input[], send: Send, page: string) => Promise<Pick<FormResult, 'outcome' | 'message' | 'link' | 'errors'>>
}

/** A form cannot be read until someone changes a setting. The pages that hold it are still worth caching. */
export class BadKey extends Outage {}

export const noSuchForm = (): Refusal => new Refusal(404, 'platen_no_form', 'This form is not available.')

const errorSchema = z.object({ code: z.string(), message: z.string() })

/** The `WP_Error` that an answer is, if it is one. */
export const errorOf = (json: string): z.infer<typeof errorSchema> | undefined => errorSchema.safeParse(json && JSON.parse(json)).data

/** Reads an answer that the plugin documents. Any other is an outage. */
export function parseAnswer<T>({ status, json }: Answer, schema: z.ZodType<T>): T {
  if (status === 404) throw noSuchForm()
  const tooLarge = status === 413 && errorOf(json)
  if (tooLarge) throw new Refusal(status, tooLarge.code, tooLarge.message)
  const { data } = schema.safeParse(json && JSON.parse(json))
  if (data === undefined) throw new Outage(`answered ${status} about a form`, `${quote(json)}. See its PHP error log.`)
  return data
}
