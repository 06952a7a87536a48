<script setup lang="ts">
import type { WpPost } from '../../shared/content'

defineProps<{ post: WpPost }>()
</script>

<template>
  <p class="post-byline">
    <time :datetime="post.date">{{ post.dateText }}</time>
    <SiteLink v-if="post.author" :to="post.author.link" rel="author">
      {{ post.author.name }}
    </SiteLink>
  </p>
</template>

<style>
.post-byline {
  display: flex;
  flex-wrap: wrap;
  gap: 0 1rem;
  margin: 0;
  color: var(--platen-muted);
  font: 0.85rem/1.8 var(--platen-font-ui);
}

.post-byline a {
  color: inherit;
}
</style>
