<script setup lang="ts">
import { isStatic } from '#build/platen/export'
import { destinationOf, usePageForm } from '../../composables/internal/page-form'
import { FIELD_PREFIX } from '../../shared/forms'
import type { FormProvider, WpFormField } from '../../shared/forms'
import { toText } from '../../shared/text'
import { megabytesOf } from '../../shared/upload-limit'

const { provider, formId } = defineProps<{ provider: FormProvider, formId: number }>()

const t = useWpText()
const nuxtApp = useNuxtApp()
const anchor = `form-${provider}-${formId}`
const prefix = useId()
const { result, error, isSending, submit } = usePageForm(provider, formId)
// From here on the browser keeps what is typed, files too.
const entries = result.value?.entries

const top = useTemplateRef('top')
watch(result, () => top.value?.querySelector<HTMLElement>('[tabindex]')?.focus(), { flush: 'post' })
watch(result, follow)

async function follow(): Promise<void> {
  const to = result.value?.link && destinationOf(result.value, '/')
  if (to) await nuxtApp.runWithContext(() => navigateTo(to, { external: !to.startsWith('/'), redirectCode: 303 }))
}

const { data: form } = await useWpForm(() => provider, () => isStatic ? undefined : formId)
if (import.meta.server) await follow()

const flatten = (fields: WpFormField[]): WpFormField[] => fields.flatMap(field => [field, ...flatten(field.fields ?? [])])
const all = computed(() => flatten(form.value?.fields ?? []))
const problems = computed(() => Object.entries(result.value?.errors ?? {}).map(([name, html]) => {
  const field = all.value.find(each => each.name === name && each.type !== 'hidden')
  return { name, text: toText(html), label: field && toText(field.labelHtml) }
}))

const captchas = useTemplateRef<{ name: string, token: () => Promise<string> }[]>('captchas')

async function send(event: SubmitEvent): Promise<void> {
  event.preventDefault()
  const element = event.target as HTMLFormElement
  const size = form.value?.maxUploadMb
  // A host may drop the connection of a request that is too large, and that tells the visitor nothing.
  if (size && megabytesOf(new FormData(element)) > size) {
    result.value = { form: provider, id: formId, outcome: 'refused', message: t('This is too large to send. The files may be {size} MB in all.', { size }) }
    return
  }
  const { elements } = element
  for (const { name, token } of captchas.value ?? []) (elements.namedItem(FIELD_PREFIX + name) as HTMLInputElement).value = await token()
  await submit(event)
}

/** The browser's own jump would go through the router. */
function focusOn(name: string): void {
  const field = document.getElementById(`${prefix}-${name}`)
  const control = field?.querySelector<HTMLElement>('input, select') ?? field
  control?.focus()
}
</script>

<template>
  <div :id="anchor" ref="top" class="content-form">
    <p v-if="isStatic">
      {{ t('This copy of the site cannot send forms.') }}
    </p>
    <div v-else-if="result?.outcome === 'sent'" class="content-form__message" role="status" tabindex="-1">
      <ContentHtml :html="result.message || t('Thank you. This has been sent.')" />
    </div>
    <template v-else>
      <div v-if="result" class="content-form__message" role="alert" tabindex="-1">
        <p class="form__error">
          {{ error || t('This was not sent. Please check the fields below.') }}
        </p>
        <ul v-if="problems.length > 0">
          <li v-for="{ name, label, text } in problems" :key="name">
            <a v-if="label" :href="`#${prefix}-${name}`" @click.prevent="focusOn(name)">{{ label }}: {{ text }}</a>
            <span v-else>{{ text }}</span>
          </li>
        </ul>
      </div>
      <form
        v-if="form"
        class="form"
        method="post"
        :action="`#${anchor}`"
        :enctype="all.some(({ type }) => type === 'file') ? 'multipart/form-data' : undefined"
        novalidate
        @submit="send"
      >
        <input type="hidden" name="form" :value="provider">
        <input type="hidden" name="id" :value="formId">
        <ContentFormField v-for="(field, at) in form.fields" :key="at" :field :prefix :entries :errors="result?.errors" />
        <p v-if="form.maxUploadMb" class="content-field__hint">
          {{ t('The files may be {size} MB in all.', { size: form.maxUploadMb }) }}
        </p>
        <ContentFormCaptcha v-for="captcha in form.captchas" ref="captchas" :key="captcha.name" :captcha />
        <button :aria-disabled="isSending">
          {{ form.submit || t('Send') }}
        </button>
      </form>
      <ContentFormUnsent v-else-if="entries?.some(([name]) => name.startsWith(FIELD_PREFIX))" />
      <p v-else>
        {{ t('This form is not available right now.') }}
      </p>
    </template>
  </div>
</template>

<style>
.content-form__message {
  margin-block: 1.5rem;
  padding: 0.25rem 1.25rem;
  border-inline-start: 4px solid var(--platen-accent);
  background: var(--platen-surface);
  font: 1rem/1.5 var(--platen-font-ui);
}

.content-form__message > .content {
  margin-block: 1rem;
}
</style>
