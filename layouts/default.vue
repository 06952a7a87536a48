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
    <HydrationSlice><SiteHeader v-if="site" :site /></HydrationSlice>
    <slot />
    <HydrationSlice><SiteFooter v-if="site" :site /></HydrationSlice>
  </div>
</template>
