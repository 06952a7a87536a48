<script setup lang="ts">
import { useReplyLink } from '../../composables/internal/reply-link'
import type { WpComment } from '../../shared/content'

const { comments } = defineProps<{
  comments: WpComment[]
  /** How many levels may follow, this one included. */
  levels: number
}>()
const emit = defineEmits<{ reply: [id: number] }>()

const t = useWpText()
const replyLink = useReplyLink()

const SLICE = 4
/** So many fill more than a screen. */
const LAST_SLICES = 3
const slices = computed(() => Array.from({ length: Math.ceil(comments.length / SLICE) }, (_, at) => comments.slice(at * SLICE, (at + 1) * SLICE)))
</script>

<template>
  <ol v-if="comments.length > 0" class="comment-thread">
    <HydrationSlice v-for="(slice, at) in slices" :key="at">
      <li v-for="comment in slice" :id="`comment-${comment.id}`" :key="comment.id" :class="{ 'comment-thread__early': at < slices.length - LAST_SLICES }">
        <p class="comment-thread__byline">
          <img v-if="comment.avatar" loading="lazy" :src="comment.avatar" alt="" width="40" height="40">
          <a v-if="comment.authorUrl" :href="comment.authorUrl" rel="external nofollow ugc"><b>{{ comment.author }}</b></a>
          <b v-else>{{ comment.author }}</b>
          <time :datetime="comment.date">{{ comment.dateText }}</time>
          <a
            v-if="levels > 1"
            :href="replyLink(comment.id)"
            rel="nofollow"
            :aria-label="t('Reply to {name}', { name: comment.author })"
            @click.prevent="emit('reply', comment.id)"
          >{{ t('Reply') }}</a>
        </p>
        <!-- Without a section between them, a list item in the comment would end this one. -->
        <section>
          <ContentHtml :html="comment.contentHtml" />
        </section>
        <CommentThread v-if="comment.replies.length > 0" :comments="comment.replies" :levels="levels - 1" @reply="emit('reply', $event)" />
      </li>
    </HydrationSlice>
  </ol>
</template>

<style>
.comment-thread {
  padding: 0;
  font-size: 1.05rem;
  list-style: none;
}

.comment-thread .comment-thread {
  margin-block-end: 0;
  padding-inline-start: min(1.25rem, 3vw);
  border-inline-start: 2px solid var(--platen-rule);
}

/*
 * Laying out hundreds of comments blocks a phone, so on a page load those out of view wait. Their heights are guesses until then.
 * The last ones have true heights, or the form would move off as they came into view.
 */
@supports (overflow-anchor: auto) {
  main:not(.arriving) .comments--lazy .comment-thread__early {
    content-visibility: auto;
    contain-intrinsic-block-size: auto 12rem;
    overflow-clip-margin: 4px;
  }
}

.comment-thread__byline {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 0 0.75rem;
  margin-block: 1.25rem -0.75rem;
  font: 0.85rem/1.8 var(--platen-font-ui);
}

.comment-thread__byline:has(img) {
  position: relative;
  align-content: center;
  min-height: 40px;
  padding-inline-start: 52px;
}

.comment-thread__byline img {
  position: absolute;
  inset-inline-start: 0;
  height: 40px;
  border-radius: 50%;
  background: var(--platen-surface);
  object-fit: cover;
}

.comment-thread__byline time {
  color: var(--platen-muted);
}
</style>
