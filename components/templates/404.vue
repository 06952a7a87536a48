<script setup lang="ts">
import type { WpRoute } from '../../shared/content'

defineProps<{ route: WpRoute }>()
</script>

<template>
  <SiteNotice :label="String(route.status)" title="Page not found">
    <p>There is nothing at this address. It may have moved, or it may never have been here.</p>
    <SiteLink to="/">
      Go to the front page
    </SiteLink>
  </SiteNotice>
</template>
