<script setup lang="ts">
import type { WpImage } from '../../shared/content'

defineProps<{ image: WpImage, sizes: string, eager?: boolean }>()
</script>

<template>
  <img
    class="post-image"
    :loading="eager ? 'eager' : 'lazy'"
    :fetchpriority="eager ? 'high' : undefined"
    :sizes="image.srcset && sizes"
    :srcset="image.srcset"
    :src="image.src"
    :alt="image.alt"
    :width="image.width"
    :height="image.height"
  >
</template>

<style>
.post-image {
  display: block;
  background: var(--platen-surface);
}
</style>
