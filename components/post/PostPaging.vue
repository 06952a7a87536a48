<script setup lang="ts">
import type { WpPaging } from '../../shared/content'

defineProps<{ paging: WpPaging }>()

const t = useWpText()
</script>

<template>
  <nav v-if="paging.prev || paging.next" class="post-paging" :aria-label="t('Pages')">
    <SiteLink v-if="paging.prev" :to="paging.prev" rel="prev">
      {{ t('Previous page') }}
    </SiteLink>
    <span v-if="paging.pages?.length" class="post-paging__numbers">
      <SiteLink v-for="(link, at) in paging.pages" :key="link" :to="link" :aria-current="at + 1 === paging.page ? 'page' : undefined">
        {{ at + 1 }}
      </SiteLink>
    </span>
    <span v-else-if="paging.totalPages">{{ t('Page {page} of {total}', { page: paging.page, total: paging.totalPages }) }}</span>
    <SiteLink v-if="paging.next" :to="paging.next" rel="next">
      {{ t('Next page') }}
    </SiteLink>
  </nav>
</template>

<style>
.post-paging {
  display: grid;
  grid-template-columns: 1fr auto 1fr;
  gap: 1rem;
  padding-block-start: 1.5rem;
  border-block-start: 1px solid var(--platen-rule);
  color: var(--platen-muted);
  font: 0.9rem/1.8 var(--platen-font-ui);
}

.post-paging span {
  grid-column: 2;
}

.post-paging__numbers a {
  display: inline-block;
  min-width: 1.75rem;
  text-align: center;
}

.post-paging__numbers [aria-current] {
  color: var(--platen-text);
  font-weight: 700;
  text-decoration: none;
}

.post-paging [rel="next"] {
  grid-column: 3;
  justify-self: end;
}
</style>
