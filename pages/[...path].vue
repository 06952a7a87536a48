<script setup lang="ts">
import { loaded, waitIfLost } from '../composables/internal/loaded-page'
import { pause } from '../composables/internal/pause'
import { useRouteHead } from '../composables/internal/route-head'
import { answerRoute } from '../composables/internal/route-response'
import { scriptedPages } from '../composables/internal/when-scripted'
import { isPreview, pagePath } from '../shared/page-path'

// With plain permalinks, only the query tells one page from another.
definePageMeta({ key: route => pagePath(route.fullPath), isWordPress: true })

const { hash } = useRoute()
const nuxtApp = useNuxtApp()
const isNavigation = import.meta.client && !nuxtApp.isHydrating
const main = useTemplateRef('main')
// A keyboard or screen reader goes on from the new content, as it would after a page load.
onMounted(() => isNavigation && main.value?.focus({ preventScroll: true }))

await pause()
const { data: route } = await useWpRoute()
await answerRoute(route.value, hash)
const printed = route.value?.head?.seo && await import('../composables/internal/printed-head')
useRouteHead(route, printed?.usePrintedHead(route))
if (import.meta.client && nuxtApp.isHydrating) loaded.route = route.value

// The answer may be another than the router saw: after a comment, a password or a failed request.
const follow = (): unknown => loaded.ready = route.value && scriptedPages(route.value)?.then(pages => pages.follow(route.value!))
watch(() => `${route.value?.posts[0]?.contentHtml}${route.value?.additions?.styles}`, follow)
onMounted(() => isNavigation && follow())

const load = computed(() => (route.value?.templates ?? ['503']).map(name => nuxtApp.$wpTemplates.get(name)).find(Boolean))
// While a template's script is missing, what is on the screen stays. plugins/lost-chunks.client.ts loads the page.
const loadTemplate = async (): Promise<Component | undefined> => (await load.value?.().catch(waitIfLost))?.default
const template = shallowRef(await loadTemplate())
await pause()

// A page from the history is shown at once, and may turn out to have moved or gone.
watch([load, () => route.value?.redirect], async () => {
  await nuxtApp.runWithContext(() => answerRoute(route.value, hash))
  template.value = await loadTemplate()
})
</script>

<template>
  <main id="main" ref="main" tabindex="-1" :class="{ arriving: isNavigation }">
    <component :is="template" v-if="template" v-bind="route && { route }" />
    <LazySitePreviewBar v-if="route && isPreview(route.path)" :preview="route.preview" />
  </main>
</template>
