<script lang="ts">
import { pause } from '../composables/internal/pause'

/** What it holds may be hydrated in a task of its own. The app still counts as hydrated only once that is done. */
export default defineComponent({
  setup() {
    // `useId()` counts anew within an async component, so the server and hydration have to agree that this is one.
    const isHydrated = import.meta.server || getCurrentInstance()?.vnode.el
    return isHydrated ? Promise.resolve(pause()).then(() => ({})) : undefined
  },
})
</script>

<template>
  <slot />
</template>
