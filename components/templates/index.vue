<script setup lang="ts">
import type { WpRoute } from '../../shared/content'

defineProps<{ route: WpRoute }>()
</script>

<template>
  <header v-if="route.heading" class="list-heading">
    <p v-if="route.heading.label" class="label">
      {{ route.heading.label }}
    </p>
    <h1 class="title">
      {{ route.heading.title }}
    </h1>
    <!-- eslint-disable-next-line vue/no-v-html -- the plugin has filtered it -->
    <div v-if="route.heading.descriptionHtml" v-html="route.heading.descriptionHtml" />
  </header>
  <h1 v-else class="visually-hidden">
    {{ route.title }}
  </h1>

  <PostCard v-for="(post, at) in route.posts" :key="post.id" :post :is-lead="at === 0 && !route.heading" />
  <p v-if="route.posts.length === 0">
    Nothing was found.
  </p>
  <PostPaging :paging="route.paging" />
</template>

<style>
.list-heading {
  padding-block-end: 1rem;
  border-block-end: 1px solid var(--platen-rule);
}

.list-heading > div {
  max-width: var(--platen-measure);
  color: var(--platen-muted);
}
</style>
