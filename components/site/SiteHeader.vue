<script setup lang="ts">
import { useHomeLink } from '../../composables/internal/home-link'
import type { WpSite } from '../../shared/content'
import { splitMenu } from '../../shared/menu'

const { site } = defineProps<{ site: WpSite }>()
const menu = computed(() => splitMenu(site.menus['platen-header'] ?? []))

const t = useWpText()
const home = useHomeLink()
const route = useRoute()

/** Closes the nearest open menu at or around the focus. Each follows its switch. */
function close({ target }: KeyboardEvent): void {
  const switches = (target as Element).closest('header')!.querySelectorAll<HTMLDetailsElement>('details[open]')
  const open = [...switches].reverse().find(each => each.contains(target as Node) || each.nextElementSibling?.contains(target as Node))
  if (!open) return
  open.open = false
  open.querySelector('summary')!.focus()
}
</script>

<template>
  <header class="site-header" :class="{ 'site-header--long': menu.isLong }" @keydown.esc="close">
    <div class="site-header__title">
      <SiteLink class="site-header__name" :to="home">
        <SiteLogo v-if="site.logo" :logo="site.logo" :alt="site.logo.replacesName ? site.logo.alt || site.name : ''" />
        {{ site.logo?.replacesName ? '' : site.name }}
      </SiteLink>
      <p v-if="site.description" class="site-header__tagline">
        {{ site.description }}
      </p>
    </div>
    <SiteSearch :label="t('Search this site')" />
    <details v-if="menu.isLong" :key="route.fullPath" class="site-header__toggle">
      <summary>{{ t('Menu') }}</summary>
    </details>
    <nav v-if="menu.row.length > 0" :aria-label="t('Main')">
      <HydrationSlice><SiteMenu class="site-menu--row" :items="menu.row" folds /></HydrationSlice>
      <template v-if="menu.rest.length > 0">
        <details :key="route.fullPath" class="site-header__more">
          <summary>{{ t('More') }}</summary>
        </details>
        <SiteMenu :items="menu.rest" folds />
      </template>
    </nav>
  </header>
</template>

<style>
.site-header {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 0.75rem;
  padding-block: 2rem 0.75rem;
  border-block-end: 1px solid var(--platen-text);
}

.site-header__title {
  flex: 999 1 26rem;
  min-width: 0;
}

.site-header__name {
  display: inline-flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 0.5rem 0.9rem;
  vertical-align: top;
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

.site-header .site-search {
  flex: 1 1 10rem;
  width: 0;
  margin: 0;
}

.site-header :is(.site-search *, .site-header__toggle > summary) {
  padding: 0.35rem 0.65rem;
  border: 1px solid var(--platen-muted);
  border-radius: 3px;
  background: none;
  color: inherit;
}

.site-header > nav {
  width: 100%;
}

.site-header summary {
  font: 500 0.9rem/1.55 var(--platen-font-ui);
}

@media not all and (min-width: 60rem) {
  .site-header__more,
  .site-header__toggle:not([open]) + nav {
    display: none;
  }

  .site-header--long .site-menu {
    display: block;
  }

  .site-header--long .site-menu--folds > li {
    grid-template-columns: 1fr auto;
    border-block-start: 1px solid var(--platen-rule);
  }

  .site-header--long .site-menu :is(a, summary) {
    min-width: 2.75rem;
    margin: 0;
    padding-block: 0.7rem;
  }
}

@media (min-width: 52rem) {
  .site-header .site-search {
    flex-basis: 14rem;
  }
}

@media (min-width: 60rem) {
  .site-header .site-search {
    flex-basis: 17rem;
  }

  .site-header > nav {
    display: flex;
    flex-wrap: wrap;
    gap: 0 1.5rem;
  }

  .site-header__toggle,
  .site-header__more:not([open]) + .site-menu {
    display: none;
  }

  .site-header__more > summary {
    padding-block: 0.3rem;
  }

  .site-header__more + .site-menu {
    display: grid;
    grid-template-columns: repeat(4, 1fr);
    width: 100%;
    margin-block-start: 0.5rem;
    padding-block-start: 0.5rem;
    border-block-start: 1px solid var(--platen-rule);
  }
}
</style>
