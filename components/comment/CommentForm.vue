<script setup lang="ts">
import { isStatic } from '#build/platen/export'
import { earlyInput } from '../../composables/internal/early-input'
import { usePageForm } from '../../composables/internal/page-form'
import { useReplyLink } from '../../composables/internal/reply-link'
import type { WpComment, WpComments } from '../../shared/content'

const { comments, parent = undefined } = defineProps<{ postId: number, comments: WpComments, parent?: WpComment }>()
const emit = defineEmits<{ cancel: [] }>()

const t = useWpText()
const { result, error, isSending, submit } = usePageForm('comment')
// A plugin's field may have the name of one of these, and comes after it.
const values = reactive({ name: '', email: '', url: '', content: '', ...result.value?.values, ...Object.fromEntries(earlyInput()?.reverse() ?? []) })

// With `v-html`, hydration would write the fields again, and undo what their scripts have done.
const added = computed(() => ({ innerHTML: comments.fieldsHtml }))

const replyLink = useReplyLink()

// On a phone, the message is above the window by the time that the button is pressed.
const top = useTemplateRef('top')
watch(result, () => top.value?.querySelector<HTMLElement>('[tabindex]')?.focus(), { flush: 'post' })

watch(result, () => {
  if (result.value?.outcome === 'refused') return
  values.content = ''
  emit('cancel')
})
</script>

<template>
  <div id="respond" ref="top">
    <p v-if="result?.outcome === 'held'" role="status" tabindex="-1">
      <b>{{ t('Your comment is awaiting moderation.') }}</b>
    </p>
    <p v-if="error" class="form__error" role="alert" tabindex="-1">
      {{ error }}
    </p>
    <p v-if="!comments.isOpen && !error">
      {{ t('Comments are closed.') }}
    </p>
    <p v-else-if="comments.requiresLogin && !error">
      {{ t('Only members can comment.') }}
    </p>
    <p v-else-if="isStatic">
      {{ t('This copy of the site cannot take new comments.') }}
    </p>
    <form v-else class="form" method="post" action="#respond" @submit="submit">
      <h2>{{ parent ? t('Reply to {name}', { name: parent.author }) : t('Leave a comment') }}</h2>
      <a v-if="parent" :href="replyLink()" @click.prevent="emit('cancel')">{{ t('Cancel reply') }}</a>
      <input type="hidden" name="form" value="comment">
      <input type="hidden" name="post" :value="postId">
      <input type="hidden" name="parent" :value="parent?.id ?? 0">
      <label>{{ t('Comment') }} <textarea v-model="values.content" name="content" rows="5" required /></label>
      <label>{{ t('Name') }} <input v-model="values.name" name="name" autocomplete="name" :required="comments.requiresName"></label>
      <label>{{ t('Email (not shown)') }} <input v-model="values.email" name="email" type="email" autocomplete="email" :required="comments.requiresName"></label>
      <label>{{ t('Website (optional)') }} <input v-model="values.url" name="url" inputmode="url" autocomplete="url"></label>
      <component :is="'div'" v-if="comments.fieldsHtml" data-opaque style="display: contents" v-bind="added" />
      <button :aria-disabled="isSending">
        {{ t('Post comment') }}
      </button>
    </form>
  </div>
</template>
