<script setup lang="ts">
const { to, target = undefined } = defineProps<{ to: string, target?: string }>()

const router = useRouter()
const href = computed(() => /^\/(?!\/)/.test(to) ? router.options.history.createHref(to) : to || undefined)

// Not NuxtLink, which compares paths alone: with plain permalinks, it marks every link as current.
function navigate(event: MouseEvent): void {
  if (!/^\/(?!\/)/.test(to) || (target && target !== '_self') || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return
  event.preventDefault()
  void router.push(to)
}
</script>

<template>
  <a :href :target @click="navigate"><slot /></a>
</template>
