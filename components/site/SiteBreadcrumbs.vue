<script setup lang="ts">
import type { WpLink } from '../../shared/content'

defineProps<{ ancestors: WpLink[] }>()

const t = useWpText()
</script>

<template>
  <nav v-if="ancestors.length > 0" :aria-label="t('Breadcrumbs')">
    <ol class="site-breadcrumbs label">
      <li v-for="ancestor in ancestors" :key="ancestor.id">
        <SiteLink :to="ancestor.link">
          {{ ancestor.title || t('Untitled') }}
        </SiteLink>
      </li>
    </ol>
  </nav>
</template>

<style>
.site-breadcrumbs {
  display: flex;
  flex-wrap: wrap;
  padding: 0;
  list-style: none;
}

.site-breadcrumbs li::after {
  margin-inline: 0.6em;
  color: var(--platen-muted);
  content: "/";
}

.site-breadcrumbs a:not(:hover) {
  text-decoration: none;
}
</style>
