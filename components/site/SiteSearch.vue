<script setup lang="ts">
import { useHomeLink } from '../../composables/internal/home-link'
import { useLinkFollower } from '../../composables/internal/link-follower'

const { label, query = '' } = defineProps<{ label: string, query?: string }>()

const t = useWpText()
const follow = useLinkFollower()
const [router, home] = [useRouter(), useHomeLink()]
// A form drops its action's query, where plain permalinks have the language.
const target = computed(() => router.resolve(home.value))
// Hydration writes a bound value, over whatever has been typed by then.
const value = computed(() => query ? { value: query } : {})
</script>

<template>
  <form class="site-search" role="search" :aria-label="label" :action="target.href.split('?')[0]" @submit="follow.submit">
    <input type="search" name="s" :aria-label="label" required v-bind="value">
    <input v-for="(given, name) in target.query" :key="name" type="hidden" :name="String(name)" :value="given">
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
