<script lang="ts">
import { pause } from '../composables/internal/pause'

/** What it holds may be hydrated in a task of its own. The app still counts as hydrated only once that is done. */
export default defineComponent({ setup: () => pause()?.then(() => ({})) })
</script>

<template>
  <slot />
</template>
