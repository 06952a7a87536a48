<script setup lang="ts">
import type { WpRoute } from '../../shared/content'

const { route } = defineProps<{ route: WpRoute }>()

const t = useWpText()
const groups = computed(() => [
  { label: t('In this section'), links: route.children },
  { label: t('Previous post'), links: route.previousPost ? [route.previousPost] : [] },
  { label: t('Next post'), links: route.nextPost ? [route.nextPost] : [] },
].filter(group => group.links.length > 0))
</script>

<template>
  <nav v-if="groups.length > 0" class="post-relatives measure" :aria-label="t('More to read')">
    <div v-for="{ label, links } in groups" :key="label">
      <p class="label">
        {{ label }}
      </p>
      <SiteLink v-for="{ id, link, title } in links" :key="id" :to="link">
        {{ title || t('Untitled') }}
      </SiteLink>
    </div>
  </nav>
</template>

<style>
.post-relatives {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(14rem, 1fr));
  gap: 1.5rem 2rem;
  margin-block-start: 3rem;
  padding-block-start: 1.5rem;
  border-block-start: 1px solid var(--platen-rule);
}

.post-relatives a {
  display: table;
  color: inherit;
}
</style>
