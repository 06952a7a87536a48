<script setup lang="ts">
import { computed } from 'vue'

const { tags } = defineProps<{ tags: string[] }>()

/** A site with plugins reads a hundred options, which would bury the rest. */
const MAX_OPEN = 8

const familyOf = (tag: string): string => tag.replace(/:[^:]*$/, '')
const families = computed(() => [...new Set(tags.map(familyOf))].map(name => ({ name, members: tags.filter(tag => familyOf(tag) === name) })))
const shown = computed(() => families.value.flatMap(({ members }) => members.length > MAX_OPEN ? [] : members))
const folded = computed(() => families.value.filter(({ members }) => members.length > MAX_OPEN))
</script>

<template>
  <p class="tags">
    <code v-for="tag in shown" :key="tag">{{ tag }}</code>
  </p>
  <details v-for="{ name, members } in folded" :key="name">
    <summary><code>{{ name }}:…</code> <small>{{ members.length }}</small></summary>
    <p class="tags">
      <code v-for="tag in members" :key="tag">{{ tag }}</code>
    </p>
  </details>
</template>

<style>
.tags {
  display: flex;
  flex-wrap: wrap;
  gap: 0.25rem;
  margin: 0.25rem 0 0.75rem;
}

.tags code {
  padding: 0 0.35rem;
  font-size: 12px;
  border-radius: 0.25rem;
  background: #8883;
}
</style>
