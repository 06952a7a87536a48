<script setup lang="ts">
import { loadScript } from '../../composables/internal/load-script'
import type { WpCaptcha } from '../../shared/forms'

/** The parts of reCAPTCHA v3's and Turnstile's interfaces that are used. */
interface Services {
  grecaptcha: { ready: (callback: () => void) => void, execute: (siteKey: string, options: object) => Promise<string> }
  turnstile: { render: (element: Element, options: object) => string, getResponse: (id: string) => string | undefined, reset: (id: string) => void, remove: (id: string) => void }
}

const { captcha } = defineProps<{ captcha: WpCaptcha }>()

const t = useWpText()
const box = useTemplateRef('box')
const services = globalThis as unknown as Services
const isMounted = ref(false)
let ready: Promise<string | undefined> | undefined
let widget: string | undefined

onMounted(() => {
  isMounted.value = true
  const { service, scriptUrl, siteKey: sitekey, options } = captcha
  ready = loadScript(scriptUrl).then(() => {
    if (service === 'turnstile' && box.value) return widget = services.turnstile.render(box.value, { ...options, sitekey, 'response-field': false })
  })
  ready.catch(() => {})
})
onBeforeUnmount(() => widget && services.turnstile.remove(widget))

/** A token for one submission. Without the service it is empty, and WordPress refuses the form. */
async function token(): Promise<string> {
  try {
    await ready
    if (!widget) return await new Promise<void>(resolve => services.grecaptcha.ready(resolve)).then(() => services.grecaptcha.execute(captcha.siteKey, captcha.options))
    const response = services.turnstile.getResponse(widget)
    if (response) services.turnstile.reset(widget)
    return response ?? ''
  }
  catch {
    return ''
  }
}

defineExpose({ token, name: captcha.name })
</script>

<template>
  <div ref="box">
    <p v-if="!isMounted">
      {{ t('This form needs JavaScript, to check that you are a person.') }}
    </p>
  </div>
</template>
