<script setup lang="ts">
import { computed, ref } from 'vue'

const { value, startsOpen } = defineProps<{ name: string, value: unknown, startsOpen?: boolean }>()

/** Longer text is folded. */
const SHORT = 80

const isOpen = ref(startsOpen)
const members = computed(() => typeof value === 'object' && value !== null ? Object.entries(value) : [])
const isLong = computed(() => typeof value === 'string' && value.length > SHORT)
const size = computed(() => {
  if (typeof value === 'string') return `${value.length} characters`
  return Array.isArray(value) ? `[${value.length}]` : '{…}'
})
</script>

<template>
  <details v-if="members.length > 0 || isLong" class="value" :open="isOpen" @toggle="isOpen = ($event.target as HTMLDetailsElement).open">
    <summary>{{ name }} <small>{{ size }}</small></summary>
    <div v-if="isOpen && isLong" class="value">
      {{ value }}
    </div>
    <DevValue v-for="[key, member] in isOpen ? members : []" :key :name="key" :value="member" />
  </details>
  <div v-else class="value">
    {{ name }}: {{ JSON.stringify(value) }}
  </div>
</template>

<style>
.value {
  font: 13px/1.6 ui-monospace, monospace;
}

.value .value {
  margin-inline-start: 1rem;
}
</style>
