<script setup lang="ts">
import { usePageForm } from '../../composables/internal/page-form'
import type { WpPost } from '../../shared/content'

defineProps<{ post: WpPost }>()

const t = useWpText()
const { error, submit } = usePageForm('unlock')

// The form has the focus when the content takes its place.
const form = useTemplateRef('form')
onBeforeUnmount(() => form.value?.contains(document.activeElement) && form.value.closest('main')?.focus({ preventScroll: true }))
</script>

<template>
  <form ref="form" class="form measure" method="post" @submit="submit">
    <p>{{ t('This content is protected by a password.') }}</p>
    <input type="hidden" name="form" value="unlock">
    <input type="hidden" name="post" :value="post.id">
    <label>{{ t('Password') }} <input type="password" name="password" required></label>
    <p v-if="error" class="form__error" role="alert">
      {{ error }}
    </p>
    <button>{{ t('Unlock') }}</button>
  </form>
</template>
