<script setup lang="ts">
import type { WpPost } from '../../shared/content'

const { post, taxonomy = undefined } = defineProps<{
  post: WpPost
  /** Without one, the terms of every taxonomy but categories and formats. */
  taxonomy?: string
}>()
const terms = computed(() => post.terms.filter(term => taxonomy ? term.taxonomy === taxonomy : !['category', 'post_format'].includes(term.taxonomy)))
</script>

<template>
  <ul v-if="terms.length > 0" class="post-terms">
    <li v-for="term in terms" :key="term.id">
      <SiteLink :to="term.link" rel="tag">
        {{ term.name }}
      </SiteLink>
    </li>
  </ul>
</template>

<style>
.post-terms {
  display: flex;
  flex-wrap: wrap;
  gap: 0.4rem 1rem;
  padding: 0;
  list-style: none;
}

.post-terms a:not(:hover) {
  text-decoration: none;
}
</style>
