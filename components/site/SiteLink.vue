<script setup lang="ts">
import { useLinkFollower } from '../../composables/internal/link-follower'

// Not NuxtLink, which compares paths alone: with plain permalinks, it marks every link as current.
const { to } = defineProps<{ to: string }>()

const router = useRouter()
const follow = useLinkFollower()
const href = computed(() => /^\/(?!\/)/.test(to) ? router.options.history.createHref(to) : to || undefined)
</script>

<template>
  <a :href @click="follow.click"><slot /></a>
</template>
