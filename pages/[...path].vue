<script setup lang="ts">
import { templates } from '#build/platen/templates'
import { pagePath } from '../shared/page-path'

// With plain permalinks, only the query tells one page from another.
definePageMeta({ key: route => pagePath(route.fullPath) })

const event = useRequestEvent()
const { hash } = useRoute()
const { siteUrl } = useRuntimeConfig().public
const { data: route } = await useWpRoute()
const { status = 503, redirect, templates: candidates = ['503'] } = route.value ?? {}

if (redirect) {
  await navigateTo(redirect.includes('#') ? redirect : redirect + hash, { redirectCode: status, replace: true, external: !redirect.startsWith('/') })
}
else if (event) {
  setResponseStatus(event, status)
  if (!route.value) useResponseHeader('retry-after').value = '10'
}

useHead({
  title: () => route.value?.title || undefined,
  link: () => siteUrl && route.value?.status === 200 ? [{ rel: 'canonical', href: siteUrl + route.value.path }] : [],
})

const load = candidates.map(name => templates.get(name)).find(Boolean)
const template = load && (await load()).default
</script>

<template>
  <main id="main" tabindex="-1">
    <component :is="template" v-if="template" v-bind="route && { route }" />
  </main>
</template>
