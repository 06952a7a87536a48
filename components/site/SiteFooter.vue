<script setup lang="ts">
import { useHomeLink } from '../../composables/internal/home-link'
import type { WpSite } from '../../shared/content'

defineProps<{ site: WpSite }>()

const t = useWpText()
const home = useHomeLink()
</script>

<template>
  <footer class="site-footer">
    <section v-for="(area, id) in site.widgets" :key="id" class="site-footer__widgets" :aria-label="area.name">
      <!-- A switcher changes the HTML from page to page, and its scripts then have to run again. -->
      <ContentHtml :key="area.html" :html="area.html" :styles="area.styles" />
    </section>
    <div>
      <SiteLink class="site-footer__name" :to="home">
        {{ site.name }}
      </SiteLink>
      <nav v-if="site.menus['platen-footer']" :aria-label="t('Footer')">
        <SiteMenu :items="site.menus['platen-footer']" />
      </nav>
    </div>
    <LazySiteLanguages v-if="site.languages" :languages="site.languages" />
    <SitePreferences />
  </footer>
</template>

<style>
.site-footer {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  justify-content: space-between;
  gap: 0.25rem 2rem;
  padding-block: 1rem 2rem;
  border-block-start: 1px solid var(--platen-rule);
  font: 0.85rem/1.5 var(--platen-font-ui);
}

.site-footer__name {
  color: var(--platen-muted);
  font-weight: 600;
  text-decoration: none;
}

.site-footer__widgets {
  width: 100%;
}

.site-footer__widgets .content {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(14rem, 1fr));
  gap: 1rem 2rem;
}

.site-footer__widgets .content > .widget {
  margin: 0;
}

.site-footer__widgets h2 {
  font-size: 1rem;
}

.site-footer__widgets li {
  margin-block: 0.4rem;
}
</style>
