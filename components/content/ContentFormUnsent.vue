<script setup lang="ts">
import { FIELD_PREFIX } from '../../shared/forms'
import type { FormResult } from '../../shared/forms'

// Where the form itself cannot be shown, this keeps what was posted without JavaScript.
const t = useWpText()
const posted = useState<FormResult | undefined>('wp-form', () => useRequestEvent()?.context.wpForm)
const entries = import.meta.server || useNuxtApp().isHydrating ? posted.value?.entries : undefined
const typed = entries?.filter(([name, value]) => name.startsWith(FIELD_PREFIX) && !name.startsWith(`${FIELD_PREFIX}_`) && value).map(([, value]) => value).join('\n')
</script>

<template>
  <form v-if="entries" class="form" method="post">
    <label>{{ t('This has not been sent.') }} <textarea :value="typed" rows="5" readonly /></label>
    <input v-for="([name, value], at) in entries" :key="at" type="hidden" :name :value>
    <button>{{ t('Send') }}</button>
  </form>
</template>
