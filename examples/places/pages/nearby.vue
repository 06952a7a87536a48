<script setup lang="ts">
import { useNearbyPlaces } from '../composables/usePlaces'
import PlaceForm from '../components/PlaceForm.vue'
import PlaceList from '../components/PlaceList.vue'

const route = useRoute()
const point = computed(() => ({ latitude: Number(route.query.latitude ?? 51.48), longitude: Number(route.query.longitude ?? 0) }))
const { data: places, error, refresh } = await useNearbyPlaces(() => point.value)

useHead({ title: 'Places nearby' })
</script>

<template>
  <main id="main">
    <div class="measure">
      <h1 class="title">
        Places near {{ point.latitude }}, {{ point.longitude }}
      </h1>
      <p v-if="error" role="alert">
        {{ error.message }}
      </p>
      <PlaceList v-else-if="places?.length" :places />
      <p v-else>
        There are no places yet.
      </p>
      <!-- The write answers once the caches have dropped the old list, so this gets the new one. -->
      <PlaceForm @added="refresh()" />
    </div>
  </main>
</template>
