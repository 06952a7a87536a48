<script setup lang="ts">
import { useLinkFollower } from '../../composables/internal/link-follower'

const { label, query = '' } = defineProps<{ label: string, query?: string }>()

const t = useWpText()
const follow = useLinkFollower()
const action = useRouter().resolve('/').href
// Hydration writes a bound value, over whatever has been typed by then.
const value = computed(() => query ? { value: query } : {})
</script>

<template>
  <form class="site-search" role="search" :aria-label="label" :action @submit="follow.submit">
    <input type="search" name="s" :aria-label="label" required v-bind="value">
    <button>{{ t('Search') }}</button>
  </form>
</template>

<style>
.site-search {
  display: flex;
  gap: 0.5rem;
  width: min(100%, 24rem);
  margin-block: 1rem;
}

.site-search input {
  flex: 1;
  min-width: 0;
}
</style>
