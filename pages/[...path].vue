<script setup lang="ts">
import { templates } from '#build/platen/components'
import { useRouteHead } from '../composables/internal/route-head'
import { answerRoute } from '../composables/internal/route-response'
import { isPreview, pagePath } from '../shared/page-path'

// With plain permalinks, only the query tells one page from another.
definePageMeta({ key: route => pagePath(route.fullPath) })

const { hash } = useRoute()
const isNavigation = import.meta.client && !useNuxtApp().isHydrating
const main = useTemplateRef('main')
// A keyboard or screen reader goes on from the new content, as it would after a page load.
onMounted(() => isNavigation && main.value?.focus({ preventScroll: true }))

const { data: route } = await useWpRoute()
await answerRoute(route.value, hash)
useRouteHead(route)

const load = (route.value?.templates ?? ['503']).map(name => templates.get(name)).find(Boolean)
const template = load && (await load()).default
</script>

<template>
  <main id="main" ref="main" tabindex="-1" :class="{ arriving: isNavigation }">
    <component :is="template" v-if="template" v-bind="route && { route }" />
    <LazySitePreviewBar v-if="route && isPreview(route.path)" :preview="route.preview" />
  </main>
</template>
