<script setup lang="ts">
import { useLinkFollower } from '../../composables/internal/link-follower'
import { markServed } from '../../composables/internal/served'
import type { WpBlock, WpStyles } from '../../shared/content'
import { FORM_ATTRIBUTE } from '../../shared/forms'

const { html, styles = undefined, blocks = {} } = defineProps<{ html: string, styles?: WpStyles, blocks?: Record<string, WpBlock> }>()

const hasBlocks = computed(() => Object.keys(blocks).length > 0 || html.includes(`<div ${FORM_ATTRIBUTE}=`))
const htmlMark = hasBlocks.value ? {} : markServed('html', html)
const cssMark = markServed('css', styles?.css ?? '')

// WordPress has filtered the HTML, as for its own theme. With `v-html`, hydration would write it
// again, which reloads its frames and undoes what its scripts have done.
const content = computed(() => ({ ...htmlMark, innerHTML: html }))

// A comment has no styles, not even later, and a page can have hundreds of comments.
const instance = getCurrentInstance()
if (styles || 'styles' in (instance?.vnode.props ?? {})) {
  useHead({
    style: () => styles?.css ? [{ ...cssMark, innerHTML: styles.css }] : [],
    link: () => styles?.stylesheets.map(href => ({ rel: 'stylesheet', href })) ?? [],
  })
}

const follow = useLinkFollower()
const listeners = { click: follow.click, submit: follow.submit, change: follow.choice }

// A browser runs the scripts of HTML that it was served, and not of HTML that is put in later.
const wasServed = Boolean(useNuxtApp().isHydrating)
onMounted(async () => {
  const element: unknown = instance?.proxy?.$el
  if (!(element instanceof HTMLElement)) return
  // What scrolls must be reachable by keyboard.
  element.querySelectorAll<HTMLElement>('pre, .wp-block-table').forEach((box) => {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0
  })
  if (!element.querySelector('.wp-block-accordion, .wp-block-tabs, script')) return
  await (await import('../../composables/internal/block-behaviour')).enhanceBlocks(element, wasServed)
})
</script>

<template>
  <LazyContentBlocks v-if="hasBlocks" class="content content--parts wp-embed-responsive" :html :blocks v-on="listeners" />
  <component :is="'div'" v-else class="content wp-embed-responsive" v-bind="content" v-on="listeners" />
</template>

<style src="../../assets/css/content.css" />

<style src="../../assets/css/blocks.css" />
