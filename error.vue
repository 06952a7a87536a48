<script setup lang="ts">
import type { NuxtError } from '#app'
import { useLocaleHead } from './composables/internal/locale-head'
import { useWpSiteStore } from './stores/site'

const { error } = defineProps<{ error: NuxtError }>()

// WordPress may be what went wrong, so it is not asked.
useWpSiteStore().recallLocale()
useLocaleHead()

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
