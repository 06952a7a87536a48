<script setup lang="ts">
import type { WpPaging } from '../../shared/content'

defineProps<{ paging: WpPaging }>()
</script>

<template>
  <nav v-if="paging.prev || paging.next" class="post-paging" aria-label="Pages">
    <SiteLink v-if="paging.prev" :to="paging.prev" rel="prev">
      Previous page
    </SiteLink>
    <span v-if="paging.totalPages">Page {{ paging.page }} of {{ paging.totalPages }}</span>
    <SiteLink v-if="paging.next" :to="paging.next" rel="next">
      Next page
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

.post-paging [rel="next"] {
  grid-column: 3;
  justify-self: end;
}
</style>
