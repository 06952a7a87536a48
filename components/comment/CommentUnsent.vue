<script setup lang="ts">
import { usePageForm } from '../../composables/internal/page-form'

const t = useWpText()
const { result } = usePageForm('comment')
</script>

<template>
  <form v-if="result?.values" class="form" method="post">
    <template v-for="(value, name) in result.values" :key="name">
      <label v-if="name === 'content'">{{ t('Your comment has not been sent.') }} <textarea :name :value rows="5" /></label>
      <input v-else type="hidden" :name :value>
    </template>
    <button>{{ t('Post comment') }}</button>
  </form>
</template>
