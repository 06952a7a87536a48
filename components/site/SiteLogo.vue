<script setup lang="ts">
import type { WpImage } from '../../shared/content'

const { logo } = defineProps<{ logo: WpImage, alt: string }>()

/** As in the styles below. */
const HEIGHT_REM = 3.5
const sizes = computed(() => logo.srcset && `${(HEIGHT_REM * logo.width! / logo.height!).toFixed(1)}rem`)
</script>

<template>
  <img
    class="site-logo"
    :sizes
    :srcset="logo.srcset"
    :src="logo.src"
    :alt
    :width="logo.width || undefined"
    :height="logo.height || undefined"
  >
</template>

<style>
/* A logo is drawn for a light page, and may be transparent. */
.site-logo {
  width: auto;
  height: 3.5rem;
  border-radius: 3px;
  background: light-dark(transparent, #fbf9f4);
  object-fit: contain;
}
</style>
