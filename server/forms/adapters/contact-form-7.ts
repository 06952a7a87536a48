import { z } from 'zod'
import type { WpFormField } from '../../../shared/forms'
import { PLUGIN_NAMESPACE } from '../../../shared/rest'
import { parseAnswer } from './adapter'
import type { FormAdapter } from './adapter'

/** Contact Form 7 gives no fields to anonymous readers, so Platen's plugin does. */
const formSchema = z.object({
  submit: z.string(),
  fields: z.array(z.looseObject({ name: z.string().default(''), label: z.string().default('') })),
  captchas: z.array(z.object({
    service: z.enum(['recaptcha', 'turnstile']),
    name: z.string(),
    siteKey: z.string(),
    scriptUrl: z.url(),
    options: z.record(z.string(), z.string()),
  })).default([]),
})

const resultSchema = z.object({
  status: z.string(),
  message: z.string(),
  invalid_fields: z.array(z.object({ field: z.string(), message: z.string() })).default([]),
})

/** Its messages are text. */
const asHtml = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')

export const contactForm7: FormAdapter = {
  async define(id, send) {
    const answer = await send({ route: `/${PLUGIN_NAMESPACE}/contact-form-7/${id}` })
    if (answer.status === 404) return undefined
    const { submit, fields, captchas } = parseAnswer(answer, formSchema)
    const all = [...fields, ...captchas.map(({ name }) => ({ type: 'hidden', name, label: '' }))]
    return { submit, fields: all.map(({ label, ...field }) => ({ ...field, labelHtml: label }) as WpFormField), ...captchas.length > 0 && { captchas } }
  },

  async submit(id, inputs, send, page) {
    const body = new FormData()
    body.set('_wpcf7_unit_tag', `wpcf7-f${id}-o1`)
    body.set('_platen_page', page)
    for (const { field, name, values } of inputs) values.forEach(value => body.append(field.isMultiple ? `${name}[]` : name, value))

    const { status, message, invalid_fields } = parseAnswer(await send({ route: `/contact-form-7/v1/contact-forms/${id}/feedback`, body }), resultSchema)
    // As PHP does, the answer spells a dot in a name as an underscore.
    const nameOf = (spelled: string): string => inputs.find(({ name }) => name.replaceAll('.', '_') === spelled)?.name ?? spelled
    return {
      outcome: status === 'mail_sent' ? 'sent' : 'refused',
      message: asHtml(message),
      errors: Object.fromEntries(invalid_fields.map(invalid => [nameOf(invalid.field), asHtml(invalid.message)])),
    }
  },
}
