import { z } from 'zod'
import { Outage } from '../../base/outage'
import { lacksRoute, quote } from '../../wordpress/answer'
import type { Answer } from '../../wordpress/answer'
import { BadKey, errorOf, noSuchForm, parseAnswer } from './adapter'
import type { FormAdapter, Input } from './adapter'
import { fieldSchema, flag, inputName, toField } from './gravity-fields'

/** The form object also holds its notifications and their addresses. Only what is named here leaves this file. */
const formSchema = z.object({
  fields: z.array(fieldSchema),
  button: z.object({ text: z.string() }).catch({ text: '' }),
  is_active: z.unknown().optional().transform(value => value !== '0' && value !== false),
  is_trash: flag,
  requireLogin: flag,
})

/** A multi-file field has one for each bad file. */
const messageSchema = z.union([z.string(), z.array(z.string()).transform(each => each.join('<br>'))]).catch('')

const resultSchema = z.union([
  z.object({
    is_valid: z.boolean(),
    // PHP sends an empty map as a list.
    validation_messages: z.record(z.string(), messageSchema).catch({}),
    confirmation_type: z.string().optional(),
    confirmation_message: z.string().catch(''),
    confirmation_redirect: z.string().catch(''),
  }),
  z.object({ code: z.string(), message: z.string() }),
])

/** Each comes with a 400, as a closed form's message does, and is no fault of the visitor's. */
const FAILURES = ['error_processing_form', 'submissions_blocked']

/** A web address, or a path on the site. */
const DESTINATION = /^(?:https?:\/\/|\/(?![/\\]))/i

/** That error has no status of its own, so WordPress sends it as a 500. */
const isDeleted = ({ json }: Answer): boolean => errorOf(json)?.code === 'gf_not_found'

/** From what a browser's input sends to what the field takes. */
function spell(value: string | File, { format, hasDecimalComma }: Input['field']): string | File {
  if (typeof value !== 'string') return value
  if (hasDecimalComma) return value.replace(/^(-?\d*)\.(\d+)$/, '$1,$2')
  const [, y, m, d] = /^(\d{4})-(\d\d)-(\d\d)$/.exec(value) ?? []
  return format && y ? format.replace(/[ymd]/g, part => ({ y, m, d })[part]!) : value
}

function bodyOf(inputs: Input[], page: string): FormData {
  const body = new FormData()
  body.set('_platen_page', page)
  for (const { field, name, values } of inputs) {
    values.forEach(value => body.append(field.isMultiple ? `${name}[]` : name, spell(value, field)))
    // The entry keeps the words that were agreed to. The plugin adds the form's revision, which no route gives.
    if (field.type === 'consent' && values.length > 0) body.set(name.replace(/_1$/, '_2'), field.labelHtml)
  }
  return body
}

export const gravityForms: FormAdapter = {
  async define(id, send, { gravityFormsAuth: authorization }) {
    if (!authorization) throw new BadKey('has a form of Gravity Forms', 'Set NUXT_GRAVITY_FORMS_KEY and NUXT_GRAVITY_FORMS_SECRET to read it.')
    const answer = await send({ route: `/gf/v2/forms/${id}`, authorization, isPretty: true })
    if (lacksRoute(answer)) throw new BadKey('lacks the REST API of Gravity Forms', 'Enable it under Forms > Settings > REST API.')
    if (answer.status === 404 || isDeleted(answer)) return undefined
    if (answer.status === 401 || answer.status === 403) {
      throw new BadKey('refused the key for Gravity Forms', `${quote(answer.json)}. It needs HTTPS, read permission, and a user who may edit forms.`)
    }
    const { fields, button, is_active, is_trash, requireLogin } = parseAnswer(answer, formSchema)
    return is_active && !is_trash && !requireLogin ? { submit: button.text, fields: fields.flatMap(field => toField(field) ?? []) } : undefined
  },

  async submit(id, inputs, send, page) {
    // Without the key, so that the entry is not made in the name of its user.
    const answer = await send({ route: `/gf/v2/forms/${id}/submissions`, body: bodyOf(inputs, page) })
    const result = parseAnswer(answer, resultSchema)
    if ('code' in result) {
      if (result.code === 'form_not_found') throw noSuchForm()
      if (answer.status >= 500 || FAILURES.includes(result.code)) {
        throw new Outage(`answered ${answer.status} to a form`, `${quote(answer.json)}. See its PHP error log.`)
      }
      // The form is closed, or has reached its limit of entries.
      return { outcome: 'refused', message: result.message }
    }
    // What a spam filter has dropped is not valid, and gets the confirmation all the same.
    if (result.is_valid || result.confirmation_type) {
      const { confirmation_message: message, confirmation_redirect: link } = result
      return { outcome: 'sent', message, link: DESTINATION.test(link) ? link : undefined }
    }
    const errors = Object.entries(result.validation_messages).map(([field, message]) => [inputName(field), message])
    return { outcome: 'refused', errors: Object.fromEntries(errors) }
  },
}
