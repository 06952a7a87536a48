<script setup lang="ts">
import type { WpMenuItem } from '../../shared/content'
import { pagePath } from '../../shared/page-path'

defineProps<{
  items: WpMenuItem[]
  /** Whether the items' submenus start closed. */
  folds?: boolean
}>()

const t = useWpText()
const route = useRoute()
const nameOf = (item: WpMenuItem): string => item.title || t('Untitled')
const isCurrent = (item: WpMenuItem): boolean => item.link !== '' && !item.link.includes('#') && pagePath(item.link) === pagePath(route.fullPath)
const holdsCurrent = (item: WpMenuItem): boolean => item.children.some(child => isCurrent(child) || holdsCurrent(child))
</script>

<template>
  <ul class="site-menu" :class="{ 'site-menu--folds': folds }">
    <li v-for="item in items" :key="item.id" :class="[item.classes, { 'holds-current': holdsCurrent(item) }]">
      <SiteLink
        :to="item.link"
        :target="item.target"
        :rel="item.rel"
        :hreflang="item.hreflang"
        :title="item.tooltip"
        :aria-label="item.titleHtml && item.link ? nameOf(item) : undefined"
        :aria-current="isCurrent(item) ? 'page' : undefined"
      >
        <!-- eslint-disable-next-line vue/no-v-html -- the plugin leaves only pictures and inline tags, and balances them -->
        <span v-if="item.titleHtml" v-html="item.titleHtml" />
        <template v-else>
          {{ nameOf(item) }}
        </template>
      </SiteLink>
      <details v-if="folds && item.children.length > 0" :key="route.fullPath" name="site-menu">
        <summary :aria-label="t('More in {title}', { title: nameOf(item) })" />
      </details>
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

.site-menu :is(img, svg) {
  width: auto;
  max-height: 1.5rem;
  vertical-align: middle;
}

.site-menu svg {
  height: 1.25rem;
}

.site-menu svg:not([fill]) {
  fill: currentcolor;
}

.site-menu .site-menu {
  display: block;
  padding-inline-start: 0.75rem;
  font-weight: 400;
}

/* The submenu follows its switch and is not in it, so that a mouse can open it too. */
.site-menu--folds > li {
  display: grid;
  grid-template-columns: auto 1fr;
  align-content: start;
}

.site-menu--folds > li > .site-menu {
  grid-column: span 2;
}

.site-menu summary {
  display: grid;
  place-content: center;
  width: 1.75rem;
  min-height: 1.95rem;
  margin-inline-end: -0.6rem;
  cursor: pointer;
}

.site-menu summary::-webkit-details-marker {
  display: none;
}

.site-menu summary::after {
  content: "";
  width: 0.4rem;
  height: 0.4rem;
  border: solid;
  border-width: 0 1.5px 1.5px 0;
  rotate: 45deg;
}

.site-menu [open] > summary::after {
  rotate: 225deg;
}

.site-menu details:not([open]) + .site-menu {
  display: none;
}

@media (hover: hover) and (min-width: 60rem) {
  .site-menu--row > li > .site-menu {
    position: absolute;
    inset-block-start: 100%;
    inset-inline-start: -1rem;
    z-index: 2;
    width: max-content;
    max-width: 16rem;
    max-height: 70vh;
    padding: 0.5rem 1rem;
    overflow-y: auto;
    border: 1px solid var(--platen-rule);
    background: var(--platen-background);
  }

  /* A long row may end at the window's edge. */
  .site-header--long .site-menu--row > li:nth-child(n + 4) > .site-menu {
    inset-inline: auto -1rem;
  }

  .site-menu--row > li:hover > details:not([open]) + .site-menu {
    display: block;
  }
}

@media not all and (min-width: 60rem) {
  .site-menu--folds > li:has([open]) {
    flex-basis: 100%;
  }
}
</style>
