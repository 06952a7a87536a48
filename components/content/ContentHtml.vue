<script setup lang="ts">
import { enhanceBlocks, operateBlocks } from '../../composables/internal/block-behaviour'
import { useLinkFollower } from '../../composables/internal/link-follower'
import type { WpBlock, WpStyles } from '../../shared/content'

const { html, styles = undefined, blocks = {} } = defineProps<{ html: string, styles?: WpStyles, blocks?: Record<string, WpBlock> }>()

useHead({
  style: () => styles?.css ? [{ innerHTML: styles.css }] : [],
  link: () => styles?.stylesheets.map(href => ({ rel: 'stylesheet', href })) ?? [],
})

const follow = useLinkFollower()
const listeners = { click: [operateBlocks, follow.click], keydown: operateBlocks, submit: follow.submit, change: follow.choice }

// A browser runs the scripts of HTML that it was served, and not of HTML that is put in later.
const wasServed = useNuxtApp().isHydrating
const instance = getCurrentInstance()
onMounted(() => enhanceBlocks(instance?.proxy?.$el, !wasServed))
</script>

<template>
  <LazyContentBlocks v-if="Object.keys(blocks).length > 0" class="content wp-embed-responsive" :html :blocks v-on="listeners" />
  <!-- eslint-disable-next-line vue/no-v-html -- WordPress has filtered it, as for its own theme -->
  <div v-else class="content wp-embed-responsive" v-on="listeners" v-html="html" />
</template>

<style src="../../assets/css/content.css" />

<style src="../../assets/css/blocks.css" />
