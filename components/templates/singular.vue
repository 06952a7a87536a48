<script setup lang="ts">
import type { WpRoute } from '../../shared/content'

defineProps<{ route: WpRoute }>()
</script>

<template>
  <article v-for="post in route.posts" :id="`post-${post.id}`" :key="post.id" class="post" :class="post.format && `format-${post.format}`">
    <header class="measure">
      <SiteBreadcrumbs :ancestors="route.ancestors" />
      <PostTerms class="label" :post taxonomy="category" />
      <h1 class="title">
        <PostTitle :post />
      </h1>
      <PostByline v-if="post.type !== 'page'" :post />
    </header>
    <PostImage v-if="post.featuredImage" :image="post.featuredImage" sizes="(min-width: 64rem) 60rem, 100vw" eager />
    <HydrationSlice><PostContent :post /></HydrationSlice>
    <PostPaging class="measure" :paging="route.paging" />
    <PostTerms class="post__tags measure" :post />
  </article>
  <PostRelatives :route />
  <HydrationSlice>
    <CommentSection v-if="route.comments && route.posts[0]" :post-id="route.posts[0].id" :comments="route.comments" />
  </HydrationSlice>
</template>

<style>
.post > .post-image {
  margin: 2rem auto 2.5rem;
}

.post__tags {
  gap: 0.5rem;
  margin-block: 2.5rem 0;
  font: 0.85rem/1.4 var(--platen-font-ui);
}

.post__tags a {
  display: block;
  padding: 0.3rem 0.75rem;
  border-radius: 1rem;
  background: var(--platen-surface);
  color: inherit;
}
</style>
