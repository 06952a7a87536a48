<script setup lang="ts">
useHead({ title: 'Temporarily unavailable' })
</script>

<template>
  <SiteNotice label="503" title="Temporarily unavailable">
    <p>This page cannot be loaded right now. Please try again in a moment.</p>
    <a href="">Try again</a>
  </SiteNotice>
</template>
