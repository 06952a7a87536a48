import { z } from 'zod'
import { Outage } from '../../base/outage'
import { quote } from '../../wordpress/answer'
import { BadKey, parseAnswer } from './adapter'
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

const resultSchema = z.union([
  z.object({
    is_valid: z.boolean(),
    // PHP sends an empty map as a list.
    validation_messages: z.record(z.string(), z.string()).catch({}),
    confirmation_message: z.string().catch(''),
    confirmation_redirect: z.string().catch(''),
  }),
  // A form that is closed, or has reached its limit of entries.
  z.object({ code: z.string(), message: z.string() }),
])

function spell(value: string | File, { format }: Input['field']): string | File {
  const [, y, m, d] = (format && typeof value === 'string' && /^(\d{4})-(\d\d)-(\d\d)$/.exec(value)) || []
  return format && y ? format.replace(/[ymd]/g, part => ({ y, m, d })[part]!) : value
}

export const gravityForms: FormAdapter = {
  async define(id, send, { gravityFormsAuth: authorization }) {
    if (!authorization) throw new BadKey('has a form of Gravity Forms', 'Set NUXT_GRAVITY_FORMS_KEY and NUXT_GRAVITY_FORMS_SECRET to read it.')
    const answer = await send({ route: `/gf/v2/forms/${id}`, authorization, isPretty: true })
    if (answer.status === 404) return undefined
    if (answer.status === 401 || answer.status === 403) {
      throw new BadKey('refused the key for Gravity Forms', `${quote(answer.json)}. It needs HTTPS, read permission, and a user who may edit forms.`)
    }
    const { fields, button, is_active, is_trash, requireLogin } = parseAnswer(answer, formSchema)
    return is_active && !is_trash && !requireLogin ? { submit: button.text, fields: fields.flatMap(field => toField(field) ?? []) } : undefined
  },

  async submit(id, inputs, send) {
    const body = new FormData()
    for (const { field, name, values } of inputs) values.forEach(value => body.append(field.isMultiple ? `${name}[]` : name, spell(value, field)))

    // Without the key, so that the entry is not made in the name of its user.
    const answer = await send({ route: `/gf/v2/forms/${id}/submissions`, body })
    const result = parseAnswer(answer, resultSchema)
    if ('code' in result) {
      if (answer.status >= 500) throw new Outage(`answered ${answer.status} to a form`, `${quote(answer.json)}. See its PHP error log.`)
      return { outcome: 'refused', message: result.message }
    }
    return result.is_valid
      ? { outcome: 'sent', message: result.confirmation_message, link: /^https?:\/\//.test(result.confirmation_redirect) ? result.confirmation_redirect : undefined }
      : { outcome: 'refused', errors: Object.fromEntries(Object.entries(result.validation_messages).map(([field, message]) => [inputName(field), message])) }
  },
}
