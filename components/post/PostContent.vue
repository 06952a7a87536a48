<script setup lang="ts">
import type { WpPost } from '../../shared/content'

defineProps<{ post: WpPost }>()
</script>

<template>
  <p v-if="post.isProtected" class="measure">
    This content is protected by a password.
  </p>
  <!-- eslint-disable-next-line vue/no-v-html -- WordPress has filtered it, as for its own theme -->
  <div v-else class="content" v-html="post.contentHtml" />
</template>

<style src="../../assets/css/content.css" />
