<script setup lang="ts">
import { useLocaleHead } from '../composables/internal/locale-head'

const t = useWpText()
const { baseURL } = useRuntimeConfig().app
const { data: site } = await useWpSite()

useLocaleHead()
useHead({
  link: [{ rel: 'icon', href: () => site.value?.icon ?? `${baseURL}favicon.svg` }],
})
</script>

<template>
  <div class="site">
    <a class="skip-link" href="#main">{{ t('Skip to content') }}</a>
    <SiteHeader v-if="site" :site />
    <slot />
    <SiteFooter v-if="site" :site />
  </div>
</template>
