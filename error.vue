<script setup lang="ts">
import type { NuxtError } from '#app'

const { error } = defineProps<{ error: NuxtError }>()

const t = useWpText()
useHead({ title: t('Something went wrong') })
</script>

<template>
  <div class="site">
    <main id="main">
      <SiteNotice :label="String(error.statusCode)" :title="t('Something went wrong')">
        <a :href="useRuntimeConfig().app.baseURL">{{ t('Go to the front page') }}</a>
      </SiteNotice>
    </main>
  </div>
</template>
