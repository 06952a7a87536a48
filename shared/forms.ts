export const FORM_PROVIDERS = ['contact-form-7', 'gravity-forms'] as const

export type FormProvider = typeof FORM_PROVIDERS[number]

/** Goes ahead of a field's name in the page, so that none can clash with `form` and `id`. */
export const FIELD_PREFIX = 'field:'

/** On the element that stands for a plugin's form in some HTML: `contact-form-7/12`. */
export const FORM_ATTRIBUTE = 'data-platen-form'

export interface WpFormField {
  /** A `note` is only its label, a `group` holds other fields, and `consent` is a single checkbox. */
  type: 'text' | 'email' | 'url' | 'tel' | 'number' | 'range' | 'date' | 'textarea' | 'hidden' | 'file' | 'select' | 'checkbox' | 'radio' | 'consent' | 'note' | 'group'
  name: string
  labelHtml: string
  descriptionHtml?: string
  isRequired?: boolean
  isMultiple?: boolean
  /** What it holds at first. */
  value?: string[]
  /** An option with a `name` of its own is sent under that. */
  options?: { value: string, label: string, name?: string }[]
  fields?: WpFormField[]
  placeholder?: string
  autocomplete?: string
  maxLength?: number
  min?: string
  max?: string
  step?: string
  accept?: string
  /** For a date that the plugin takes in another form than ISO's, such as `d.m.y`. */
  format?: string
  /** For a number that the plugin takes as `1,5`. It is still posted as a number input sends it: `1.5`. */
  hasDecimalComma?: boolean
}

/** A service that checks a form's sender. Its token goes into the hidden field `name`. */
export interface WpCaptcha {
  service: 'recaptcha' | 'turnstile'
  name: string
  siteKey: string
  scriptUrl: string
  options: Record<string, string>
}

/** A form of a WordPress plugin's. */
export interface WpForm {
  /** The button's text. It may be empty. */
  submit: string
  fields: WpFormField[]
  captchas?: WpCaptcha[]
  /** For a form with a file field: how large all its files may be. */
  maxUploadMb?: number
}

/** What came of a form that was posted to a page. */
export interface FormResult {
  form: 'comment' | 'unlock' | FormProvider
  /** A comment that is `held` awaits moderation. A plugin's form that has gone through is `sent`. */
  outcome: 'done' | 'held' | 'sent' | 'refused'
  /** The confirmation, or why it was refused, as HTML. */
  message?: string
  /** Where the new comment is, or where a confirmation leads, as WordPress's URL. */
  link?: string
  /** What a refused comment held, so that nothing typed is lost. */
  values?: Record<string, string>
  /** Which form of a plugin's it was. */
  id?: number
  /** What that held when it was refused, as it was posted, less its files. */
  entries?: [name: string, value: string][]
  /** WordPress's objections to it, as HTML, by the field's name. */
  errors?: Record<string, string>
}

declare module 'h3' {
  interface H3EventContext {
    /** Set by the server, for the page that shows the form again. */
    wpForm?: FormResult
    /** Set by a page, to be sent in place of its HTML. */
    wpDocument?: { type: string, body: string }
  }
}
