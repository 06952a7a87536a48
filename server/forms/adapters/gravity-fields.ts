// From the fields of Gravity Forms' form object to Platen's.
import { z } from 'zod'
import type { WpFormField } from '../../../shared/forms'
import { toText } from '../../../shared/text'

// What is not set comes as '', false or null, whatever its type.
const text = z.union([z.string(), z.number()]).transform(String).catch('')
export const flag = z.unknown().optional().transform(value => Boolean(value) && value !== '0')
const choices = z.array(z.object({ text, value: text, isSelected: flag })).catch([])

export const fieldSchema = z.object({
  id: text,
  type: text,
  inputType: text,
  label: text,
  description: text,
  content: text,
  checkboxLabel: text,
  placeholder: text,
  defaultValue: text,
  visibility: text,
  maxLength: text,
  rangeMin: text,
  rangeMax: text,
  numberFormat: text,
  dateType: text,
  dateFormat: text,
  allowedExtensions: text,
  autocompleteAttribute: text,
  isRequired: flag,
  multipleFiles: flag,
  emailConfirmEnabled: flag,
  conditionalLogic: z.object({ enabled: z.boolean().default(true) }).nullable().catch(null),
  choices,
  inputs: z.array(z.object({ id: text, label: text, customLabel: text, placeholder: text, autocompleteAttribute: text, isHidden: flag, choices })).catch([]),
})

type Field = z.infer<typeof fieldSchema>

const TYPES = new Map<string, WpFormField['type']>(Object.entries({
  text: 'text',
  textarea: 'textarea',
  email: 'email',
  phone: 'tel',
  website: 'url',
  number: 'number',
  date: 'date',
  hidden: 'hidden',
  fileupload: 'file',
  select: 'select',
  multiselect: 'select',
  radio: 'radio',
  checkbox: 'checkbox',
} as const))

/** Input 3 of field 1 is `input_1_3`. */
export const inputName = (id: string): string => `input_${id.replace('.', '_')}`

/** `dmy_dot` as `d.m.y`. */
function dateFormat({ dateFormat: name }: Field): string {
  const [order = '', separator] = (name || 'mdy').split('_')
  return [...order].join(separator === 'dot' ? '.' : separator === 'dash' ? '-' : '/')
}

/** A number of the form's settings, which is spelled as its field is, in the one way that a number input takes. */
function plainNumber(given: string, { numberFormat }: Field): string {
  // A currency's separators are a setting of the site's, and no currency has three decimals.
  const hasDecimalComma = numberFormat === 'currency' ? /,\d\d?\D*$/.test(given) : numberFormat === 'decimal_comma'
  const digits = /\d(?:[\d.,' ]*\d)?|[.,]\d+/.exec(given)?.[0] ?? ''
  const plain = hasDecimalComma ? digits.replace(/[.' ]/g, '').replace(',', '.') : digits.replace(/[,' ]/g, '')
  return plain && given.includes('-') ? `-${plain}` : plain
}

function parts(field: Field): WpFormField[] {
  return field.inputs.filter(input => !input.isHidden).map((input, at) => ({
    type: field.type === 'email' ? 'email' : input.choices.length > 0 ? 'select' : 'text',
    // Of an address and its repeat, the first has the field's own name.
    name: inputName(field.type === 'email' ? field.id + (at > 0 ? '.2' : '') : input.id),
    labelHtml: input.customLabel || input.label,
    placeholder: input.placeholder || undefined,
    autocomplete: input.autocompleteAttribute || undefined,
    options: input.choices.length > 0 ? [{ value: '', label: '' }, ...input.choices.map(({ value, text: label }) => ({ value, label: toText(label) }))] : undefined,
  }))
}

/** Nothing for a field that visitors do not see, or that needs Gravity Forms' scripts. */
export function toField(field: Field): WpFormField | undefined {
  const kind = field.inputType || field.type
  // Every field is shown, and only WordPress knows whether a conditional one is needed.
  const isRequired = field.isRequired && !field.conditionalLogic?.enabled
  const common = { name: inputName(field.id), labelHtml: field.label, descriptionHtml: field.description || undefined, isRequired }

  if (field.visibility === 'administrative') return undefined
  if (kind === 'html') return { type: 'note', name: common.name, labelHtml: field.content }
  if (kind === 'section') return { type: 'note', name: common.name, labelHtml: `<h2>${field.label}</h2>${field.description}` }
  if (kind === 'consent') return { ...common, type: 'group', fields: [{ type: 'consent', name: inputName(`${field.id}.1`), labelHtml: field.checkboxLabel, isRequired }] }
  if (kind === 'name' || kind === 'address' || (kind === 'email' && field.emailConfirmEnabled)) return { ...common, type: 'group', fields: parts(field) }

  const type = field.visibility === 'hidden' ? 'hidden' : TYPES.get(kind)
  // A date in three boxes, and products, have inputs of other names.
  if (!type || (type === 'date' && field.dateType !== 'datepicker' && field.dateType !== '') || /^(?:product|option|shipping)$/.test(field.type)) return undefined

  const options = field.choices.map(({ value, text: label }, at) => ({ value, label: toText(label), name: type === 'checkbox' ? inputName(field.inputs[at]?.id ?? '') : undefined }))
  const plain = (given: string): string => type === 'number' ? plainNumber(given, field) : given
  // A merge tag stands for something of the visitor's, which a cached page cannot hold.
  const defaults = field.defaultValue && !field.defaultValue.includes('{') ? [plain(field.defaultValue)] : []
  return {
    ...common,
    type,
    isMultiple: kind === 'multiselect' || field.multipleFiles,
    value: [...defaults, ...field.choices.filter(choice => choice.isSelected).map(choice => choice.value)],
    options: options.length > 0 ? [...kind === 'select' && field.placeholder ? [{ value: '', label: field.placeholder }] : [], ...options] : undefined,
    placeholder: field.placeholder || undefined,
    autocomplete: field.autocompleteAttribute || undefined,
    maxLength: Number(field.maxLength) || undefined,
    min: plain(field.rangeMin) || undefined,
    max: plain(field.rangeMax) || undefined,
    step: type === 'number' ? 'any' : undefined,
    accept: field.allowedExtensions.match(/\w+/g)?.map(extension => `.${extension}`).join(),
    format: type === 'date' ? dateFormat(field) : undefined,
    hasDecimalComma: (type === 'number' && field.numberFormat === 'decimal_comma') || undefined,
  }
}
