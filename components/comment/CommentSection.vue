<script setup lang="ts">
import { isStatic } from '#build/platen/export'
import type { WpComment, WpComments } from '../../shared/content'

const { comments } = defineProps<{ postId: number, comments: WpComments }>()

const t = useWpText()
// Without JavaScript, a reply link loads the page again with this parameter.
const parentId = ref(Number(useRoute().query.replytocom) || 0)
const flatten = (items: WpComment[]): WpComment[] => items.flatMap(item => [item, ...flatten(item.replies)])
const parent = computed(() => flatten(comments.items).find(comment => comment.id === parentId.value))

// The router saves a position in pixels, and Back shows every comment at its true height.
const isLazy = ref(true)
if (import.meta.client) onUnmounted(useRouter().beforeEach(() => void (isLazy.value = false)))

function reply(id: number): void {
  parentId.value = id
  document.querySelector<HTMLElement>('#respond textarea')?.focus()
}
</script>

<template>
  <section id="comments" class="comments measure" :class="{ 'comments--lazy': isLazy }" :aria-label="t('Comments')">
    <h2 v-if="comments.count > 0">
      {{ t('Comments ({count})', { count: comments.count }) }}
    </h2>
    <CommentThread :comments="comments.items" :levels="comments.isOpen && !comments.requiresLogin && !isStatic ? comments.depth : 0" @reply="reply" />
    <nav v-if="comments.older || comments.newer" class="comments__paging" :aria-label="t('Comment pages')">
      <SiteLink v-if="comments.older" :to="comments.older">
        {{ t('Older comments') }}
      </SiteLink>
      <SiteLink v-if="comments.newer" :to="comments.newer">
        {{ t('Newer comments') }}
      </SiteLink>
    </nav>
    <HydrationSlice>
      <CommentForm :post-id :comments :parent @cancel="parentId = 0" />
    </HydrationSlice>
  </section>
</template>

<style>
.comments {
  margin-block-start: 3rem;
  border-block-start: 1px solid var(--platen-rule);
}

.comments h2 {
  margin-block: 2rem 1rem;
  font-size: 1.4rem;
}

.comments__paging {
  display: flex;
  gap: 2rem;
}
</style>
