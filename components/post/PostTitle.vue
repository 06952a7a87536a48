<script setup lang="ts">
import type { WpPost } from '../../shared/content'

defineProps<{ post: WpPost }>()

const t = useWpText()
</script>

<template>
  <!-- eslint-disable-next-line vue/no-v-html -- the plugin leaves only emphasis and the like, with no attributes -->
  <span v-if="post.titleHtml" v-html="post.titleHtml" />
  <template v-else>
    {{ post.title || t('Untitled') }}
  </template>
</template>
