<script setup lang="ts">
defineProps<{ label: string, title: string }>()
</script>

<template>
  <section class="measure">
    <p class="label">
      {{ label }}
    </p>
    <h1 class="title">
      {{ title }}
    </h1>
    <slot />
  </section>
</template>
