<script setup lang="ts">
import type { WpMenuItem } from '../../shared/content'
import { pagePath } from '../../shared/page-path'

defineProps<{ items: WpMenuItem[] }>()

const route = useRoute()
const isCurrent = (item: WpMenuItem): boolean => !item.link.includes('#') && pagePath(item.link) === pagePath(route.fullPath)
const holdsCurrent = (item: WpMenuItem): boolean => item.children.some(child => isCurrent(child) || holdsCurrent(child))
</script>

<template>
  <ul class="site-menu">
    <li v-for="item in items" :key="item.id" :class="{ 'holds-current': holdsCurrent(item) }">
      <SiteLink :to="item.link" :target="item.target" :aria-current="isCurrent(item) ? 'page' : undefined">
        {{ item.title }}
      </SiteLink>
      <SiteMenu v-if="item.children.length > 0" :items="item.children" />
    </li>
  </ul>
</template>

<style>
.site-menu {
  display: flex;
  flex-wrap: wrap;
  gap: 0 1.5rem;
  margin: 0;
  padding: 0;
  font: 500 0.9rem/1.4 var(--platen-font-ui);
  list-style: none;
}

.site-menu li {
  position: relative;
}

.site-menu a {
  display: block;
  padding-block: 0.35rem;
  color: inherit;
  text-decoration: none;
}

.site-menu a:is(:hover, [aria-current], .holds-current > *) {
  color: var(--platen-accent);
  text-decoration: underline;
  text-underline-offset: 0.4em;
}

.site-menu .site-menu {
  display: block;
  padding-inline-start: 0.75rem;
  font-weight: 400;
}

/* With a mouse, submenus drop down. They stay in the tab order, and open when they get the focus. */
@media (hover: hover) and (min-width: 40rem) {
  header nav > .site-menu > li > .site-menu {
    position: absolute;
    inset-inline-end: -1rem;
    z-index: 2;
    width: max-content;
    max-width: 18rem;
    padding: 0.5rem 1rem;
    border: 1px solid var(--platen-rule);
    background: var(--platen-background);
  }

  header nav > .site-menu > li:not(:hover, :focus-within) > .site-menu {
    clip-path: inset(50%);
  }
}

@media not ((hover: hover) and (min-width: 40rem)) {
  .site-menu li,
  .site-menu .site-menu {
    display: contents;
  }
}
</style>
