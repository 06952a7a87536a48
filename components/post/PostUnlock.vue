<script setup lang="ts">
import { isStatic } from '#build/platen/export'
import { usePageForm } from '../../composables/internal/page-form'
import type { WpPost } from '../../shared/content'
import { pagePath } from '../../shared/page-path'

const { post } = defineProps<{ post: WpPost }>()

// Only a post's own page is read with the visitor's key.
const isElsewhere = !pagePath(useRoute().fullPath).startsWith(pagePath(post.link))

const t = useWpText()
const { error, submit } = usePageForm('unlock')

// The form has the focus when the content takes its place.
const form = useTemplateRef('form')
onBeforeUnmount(() => form.value?.contains(document.activeElement) && form.value.closest('main')?.focus({ preventScroll: true }))
</script>

<template>
  <p v-if="isStatic" class="measure">
    {{ t('This content is protected by a password.') }} {{ t('This copy of the site cannot unlock it.') }}
  </p>
  <p v-else-if="isElsewhere" class="measure">
    <SiteLink :to="post.link">
      {{ t('This content is protected by a password.') }}
    </SiteLink>
  </p>
  <form v-else ref="form" class="form measure" method="post" @submit="submit">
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
