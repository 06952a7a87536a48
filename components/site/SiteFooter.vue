<script setup lang="ts">
import type { WpSite } from '../../shared/content'

defineProps<{ site: WpSite }>()
</script>

<template>
  <footer class="site-footer">
    <SiteLink to="/">
      {{ site.name }}
    </SiteLink>
    <span>{{ site.description }}</span>
  </footer>
</template>

<style>
.site-footer {
  display: flex;
  flex-wrap: wrap;
  justify-content: space-between;
  gap: 0.25rem 2rem;
  padding-block: 1.5rem 2.5rem;
  border-block-start: 1px solid var(--platen-rule);
  color: var(--platen-muted);
  font: 0.85rem/1.5 var(--platen-font-ui);
}

.site-footer a {
  color: inherit;
  font-weight: 600;
  text-decoration: none;
}
</style>
