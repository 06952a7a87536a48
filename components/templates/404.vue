<script setup lang="ts">
import { useHomeLink } from '../../composables/internal/home-link'

import type { WpRoute } from '../../shared/content'

defineProps<{ route: WpRoute }>()

const t = useWpText()
const home = useHomeLink()
</script>

<template>
  <SiteNotice :label="String(route.status)" :title="t('Page not found')">
    <p>{{ t('There is nothing at this address. It may have moved, or it may never have been here.') }}</p>
    <SiteSearch :label="t('Search for it')" />
    <SiteLink :to="home">
      {{ t('Go to the front page') }}
    </SiteLink>
  </SiteNotice>
</template>
