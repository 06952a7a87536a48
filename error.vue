<script setup lang="ts">
import type { NuxtError } from '#app'

const { error } = defineProps<{ error: NuxtError }>()

useHead({ title: `Error ${error.statusCode}` })
</script>

<template>
  <div class="site">
    <main id="main">
      <SiteNotice :label="`Error ${error.statusCode}`" title="Something went wrong">
        <p>This page could not be shown. <a href="/">Go to the front page</a>.</p>
      </SiteNotice>
    </main>
  </div>
</template>
