<script setup lang="ts">
const { data: site } = await useWpSite()

useHead({ htmlAttrs: { lang: () => site.value?.language ?? 'en', dir: () => site.value?.direction ?? 'ltr' } })
</script>

<template>
  <div class="site">
    <a class="skip-link" href="#main">Skip to content</a>
    <SiteHeader v-if="site" :site />
    <slot />
    <SiteFooter v-if="site" :site />
  </div>
</template>
