<script setup lang="ts">
import type { WpPost } from '../../shared/content'

defineProps<{ post: WpPost }>()
</script>

<template>
  <LazyPostUnlock v-if="post.isLocked && !post.contentHtml" :post />
  <ContentHtml v-else :html="post.contentHtml ?? ''" :styles="post.styles" :blocks="post.blocks" />
</template>
