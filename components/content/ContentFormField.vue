<script setup lang="ts">
import { earlyInput } from '../../composables/internal/early-input'
import { FIELD_PREFIX } from '../../shared/forms'
import type { FormResult, WpFormField } from '../../shared/forms'
import { localHtml, withoutForms } from '../../shared/html/local'
import { toText } from '../../shared/text'
import { useWpSiteStore } from '../../stores/site'

const { field, prefix, entries = undefined, errors = undefined } = defineProps<{
  field: WpFormField
  /** Keeps ids apart when a page has several forms. */
  prefix: string
  /** What a refused submission held. */
  entries?: FormResult['entries']
  errors?: FormResult['errors']
}>()

const t = useWpText()
const store = useWpSiteStore()
const id = `${prefix}-${field.name}`
const nameOf = (own?: string): string => FIELD_PREFIX + (own ?? field.name)
const html = (given = ''): { innerHTML: string } => ({ innerHTML: withoutForms(store.site ? localHtml(given, store.site.addresses) : given) })

const names = [nameOf(), ...field.options?.map(option => nameOf(option.name)) ?? []]
const first = (earlyInput() ?? entries)?.filter(([name]) => names.includes(name)).map(([, value]) => value) ?? field.value ?? []
const text = ref(first[0] ?? (field.type === 'select' ? field.options?.[0]?.value : undefined) ?? '')
const chosen = ref(first)
const model = field.type === 'checkbox' || (field.type === 'select' && field.isMultiple) ? chosen : text

const error = computed(() => toText(errors?.[field.name] ?? ''))
const state = computed(() => ({
  'aria-invalid': error.value ? true : undefined,
  'aria-describedby': [error.value && `${id}-error`, field.descriptionHtml && `${id}-help`].filter(Boolean).join(' ') || undefined,
}))
const control = computed(() => ({ ...state.value, id, name: nameOf(), required: field.isRequired }))
const { placeholder, autocomplete, maxLength: maxlength, min, max, step } = field
const isSet = ['group', 'checkbox', 'radio'].includes(field.type)
</script>

<template>
  <input v-if="field.type === 'hidden'" type="hidden" :name="nameOf()" :value="field.value?.[0]">
  <div v-else-if="field.type === 'note'" v-bind="html(field.labelHtml)" />
  <component :is="isSet ? 'fieldset' : 'div'" v-else class="content-field" v-bind="isSet && { id, 'aria-describedby': state['aria-describedby'] }">
    <component :is="isSet ? 'legend' : 'label'" :for="isSet ? undefined : id" :class="{ 'content-field__choice': field.type === 'consent' }">
      <input v-if="field.type === 'consent'" v-model="chosen" v-bind="control" type="checkbox" value="1">
      <span>
        <span v-bind="html(field.labelHtml)" />
        <span v-if="field.isRequired" class="content-field__hint" :aria-hidden="!isSet">{{ ` ${t('(required)')}` }}</span>
      </span>
    </component>
    <div v-if="field.descriptionHtml" :id="`${id}-help`" class="content-field__hint" v-bind="html(field.descriptionHtml)" />
    <p v-if="error" :id="`${id}-error`" class="form__error">
      {{ error }}
    </p>

    <template v-if="field.type === 'group'">
      <ContentFormField v-for="inner in field.fields" :key="inner.name" :field="inner" :prefix="id" :entries />
    </template>
    <template v-else-if="isSet">
      <label v-for="option in field.options" :key="option.value" class="content-field__choice">
        <input v-model="model" :type="field.type" :name="nameOf(option.name)" :value="option.value" :aria-invalid="state['aria-invalid']"> {{ option.label }}
      </label>
    </template>
    <select v-else-if="field.type === 'select'" v-model="model" v-bind="control" :multiple="field.isMultiple" :autocomplete>
      <option v-for="option in field.options" :key="option.value" :value="option.value" :selected="[model].flat().includes(option.value)">
        {{ option.label || '–' }}
      </option>
    </select>
    <textarea v-else-if="field.type === 'textarea'" v-model="text" :placeholder :maxlength rows="6" v-bind="control" />
    <template v-else-if="field.type === 'file'">
      <input v-bind="control" type="file" :accept="field.accept" :multiple="field.isMultiple">
      <span v-if="entries" class="content-field__hint">{{ t('If you had chosen a file, please choose it again.') }}</span>
    </template>
    <input v-else-if="field.type !== 'consent'" v-model="text" :type="field.type" v-bind="{ ...control, placeholder, autocomplete, maxlength, min, max, step }">
  </component>
</template>

<style>
.content-field {
  display: grid;
  gap: 0.25rem;
  min-width: 0;
  margin: 1.25rem 0;
  padding: 0;
  border: 0;
  font: 0.9rem/1.4 var(--platen-font-ui);
}

.form .content-field :is(label, legend, p, .content-field) {
  margin: 0;
  padding: 0;
}

.content-field > :is(label[for], legend):not(.content-field__choice) {
  font-weight: 600;
}

.form .content-field__choice {
  display: flex;
  align-items: baseline;
  gap: 0.5rem;
  min-height: 1.5rem;
}

.content-field__hint {
  color: var(--platen-muted);
  font-weight: 400;
}

.content-field [aria-invalid] {
  border: 2px solid var(--platen-accent);
}
</style>
