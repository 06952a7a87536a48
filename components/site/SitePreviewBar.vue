<script setup lang="ts">
import { isStatic } from '#build/platen/export'
import type { WpRoute } from '../../shared/content'

defineProps<{ preview: WpRoute['preview'] }>()

const t = useWpText()
</script>

<template>
  <section v-if="!preview?.isLive" class="preview-bar" :aria-label="t('Preview')">
    <template v-if="preview">
      <span><strong>{{ t('Preview') }}</strong> · {{ preview.status }}</span>
      <a :href="preview.editUrl">{{ t('Back to the editor') }}</a>
    </template>
    <span v-else-if="isStatic">{{ t('This copy of the site cannot show previews. It has only what was published.') }}</span>
    <span v-else>{{ t('This preview link is not valid. Open the preview from the editor again.') }}</span>
  </section>
</template>

<style>
.preview-bar {
  position: fixed;
  inset: auto 0 0;
  z-index: 10;
  display: flex;
  flex-wrap: wrap;
  gap: 0.25rem 1.5rem;
  justify-content: center;
  padding: 0.75rem 1rem;
  background: var(--platen-text);
  color: var(--platen-background);
  font: 0.9375rem/1.4 var(--platen-font-ui);
}

.preview-bar a {
  color: inherit;
}

.site:has(.preview-bar) {
  padding-bottom: 3rem;
}
</style>
