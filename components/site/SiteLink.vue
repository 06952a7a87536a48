<script setup lang="ts">
import { useLinkFollower } from '../../composables/internal/link-follower'
import { useWpSiteStore } from '../../stores/site'

// Not NuxtLink, which compares paths alone: with plain permalinks, it marks every link as current.
const { to = '', page = undefined } = defineProps<{
  to?: string
  /** A page's developer ID, in place of `to`. */
  page?: string
}>()

const router = useRouter()
const follow = useLinkFollower()
const store = useWpSiteStore()
const named = computed(() => page ? store.site?.pages[page] : undefined)
const href = computed(() => {
  const link = named.value?.link ?? to
  return /^\/(?!\/)/.test(link) ? router.options.history.createHref(link) : link || undefined
})
</script>

<template>
  <a :href @click="follow.click"><slot>{{ named?.title }}</slot></a>
</template>
