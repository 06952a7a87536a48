<script setup lang="ts">
import type { WpLanguage } from '../../shared/content'

defineProps<{ languages: WpLanguage[] }>()

const t = useWpText()
</script>

<template>
  <nav class="site-languages" :aria-label="t('Languages')">
    <SiteLink v-for="{ code, name, tag, link, isCurrent } in languages" :key="code" :to="link" :lang="tag" :hreflang="tag" :aria-current="isCurrent || undefined">
      {{ name }}
    </SiteLink>
  </nav>
</template>

<style>
.site-languages {
  display: flex;
  flex-wrap: wrap;
  gap: 0.25rem 1.25rem;
  font: 0.9rem var(--platen-font-ui);
}

.site-languages a {
  padding-block: 0.3rem;
}

.site-languages [aria-current] {
  color: inherit;
  font-weight: 600;
  text-decoration: none;
}
</style>
