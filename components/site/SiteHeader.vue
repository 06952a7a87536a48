<script setup lang="ts">
import type { WpSite } from '../../shared/content'

const { site } = defineProps<{ site: WpSite }>()
const menu = computed(() => site.menus['platen-header'] ?? [])

const t = useWpText()
</script>

<template>
  <header class="site-header">
    <div>
      <SiteLink class="site-header__name" to="/">
        {{ site.name }}
      </SiteLink>
      <p v-if="site.description" class="site-header__tagline">
        {{ site.description }}
      </p>
    </div>
    <nav v-if="menu.length > 0" :aria-label="t('Main')">
      <SiteMenu :items="menu" folds />
    </nav>
  </header>
</template>

<style>
.site-header {
  display: flex;
  flex-wrap: wrap;
  align-items: end;
  justify-content: space-between;
  gap: 1rem 3rem;
  padding-block: 2.25rem 1.25rem;
  border-block-end: 1px solid var(--platen-text);
}

.site-header__name {
  color: inherit;
  font-size: 1.7rem;
  font-weight: 700;
  letter-spacing: -0.02em;
  line-height: 1.1;
  text-decoration: none;
}

.site-header__tagline {
  margin: 0.2rem 0 0;
  color: var(--platen-muted);
  font-size: 1rem;
  font-style: italic;
}
</style>
