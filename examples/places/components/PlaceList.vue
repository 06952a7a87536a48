<script setup lang="ts">
import type { Place } from '../composables/usePlaces'

defineProps<{ places: Place[] }>()
</script>

<template>
  <ol class="places">
    <li v-for="place in places" :key="place.id">
      <SiteLink :to="place.path">
        {{ place.name }}
      </SiteLink> ({{ place.kilometres }} km)
    </li>
  </ol>
</template>
