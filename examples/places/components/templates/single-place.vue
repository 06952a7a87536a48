<script setup lang="ts">
import type { WpRoute } from 'nuxt-platen/types'
import { usePlace } from '../../composables/usePlaces'

const { route } = defineProps<{ route: WpRoute }>()
const { data: place } = await usePlace(() => route.posts[0]!.id)
</script>

<template>
  <article v-for="post in route.posts" :id="`post-${post.id}`" :key="post.id" class="measure">
    <h1 class="title">
      {{ post.title }}
    </h1>
    <p v-if="place">
      At {{ place.latitude }}, {{ place.longitude }}.
      <SiteLink :to="`/nearby?latitude=${place.latitude}&longitude=${place.longitude}`">
        What is nearby?
      </SiteLink>
    </p>
    <PostContent :post />
  </article>
</template>
