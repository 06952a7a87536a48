import type { MaybeRefOrGetter } from 'vue'
import type { FormProvider, WpForm } from '../shared/forms'
import { useLookup } from './internal/lookup'
import { withData } from './internal/with-data'
import type { WpAsyncData } from './internal/with-data'

/**
 * The fields of a form of Contact Form 7 or Gravity Forms. `ContentForm` shows and submits one.
 *
 * @example
 * const { data: form } = await useWpForm('contact-form-7', 12)
 */
export function useWpForm(provider: MaybeRefOrGetter<FormProvider>, id: MaybeRefOrGetter<number | undefined>): Promise<WpAsyncData<WpForm>> {
  const address = (): string | undefined => toValue(id) === undefined ? undefined : `/api/forms/${toValue(provider)}/${toValue(id)}`
  const lookup = useLookup('form', address, url => $fetch<WpForm>(url, { retry: 0 }))
  return withData(lookup, computed(() => lookup.data.value))
}
