<script setup lang="ts">
import type { WpRoute } from '../../shared/content'

const { route } = defineProps<{ route: WpRoute }>()
const firstWithImage = computed(() => route.posts.find(post => post.featuredImage)?.id)

const t = useWpText()
</script>

<template>
  <header v-if="route.heading" class="list-heading">
    <SiteBreadcrumbs :ancestors="route.ancestors" />
    <p v-if="route.heading.label && route.ancestors.length === 0" class="label">
      {{ route.heading.label }}
    </p>
    <h1 class="title">
      {{ route.heading.title || route.heading.label }}
    </h1>
    <SiteSearch v-if="route.search !== undefined" :label="t('Search again')" :query="route.search" />
    <ContentHtml v-if="route.heading.descriptionHtml" :html="route.heading.descriptionHtml" />
  </header>
  <h1 v-else class="visually-hidden">
    {{ route.title }}
  </h1>

  <HydrationSlice v-for="(post, at) in route.posts" :key="post.id">
    <PostCard :post :is-lead="at === 0 && !route.heading" :eager="post.id === firstWithImage" />
  </HydrationSlice>
  <p v-if="route.posts.length === 0">
    {{ t('Nothing was found.') }}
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
