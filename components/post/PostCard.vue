<script setup lang="ts">
import type { WpPost } from '../../shared/content'

defineProps<{ post: WpPost, isLead?: boolean, eager?: boolean }>()

const t = useWpText()
</script>

<template>
  <article :id="`post-${post.id}`" class="post-card" :class="[{ 'post-card--lead': isLead }, post.format && `format-${post.format}`]">
    <div>
      <p v-if="post.isSticky" class="label">
        {{ t('Featured') }}
      </p>
      <PostTerms class="label" :post taxonomy="category" />
      <h2>
        <SiteLink :to="post.link">
          <PostTitle :post />
        </SiteLink>
      </h2>
      <p v-if="post.excerpt || post.isLocked" class="post-card__excerpt">
        {{ post.excerpt || t('This content is protected by a password.') }}
      </p>
      <PostByline v-if="post.type !== 'page'" :post />
    </div>
    <PostImage
      v-if="post.featuredImage"
      :image="post.featuredImage"
      :eager
      :sizes="`(min-width: 44rem) ${isLead ? 32 : 17}rem, 100vw`"
    />
  </article>
</template>

<style>
.post-card {
  display: flex;
  flex-direction: column-reverse;
  gap: 1rem 3rem;
  padding-block: 2rem;
}

.post-card + .post-card {
  border-block-start: 1px solid var(--platen-rule);
}

.post-card > div {
  min-width: 0;
  max-width: var(--platen-measure);
}

.post-card h2 {
  margin: 0;
  font-size: 1.55rem;
}

.post-card h2 a:not(:hover) {
  color: inherit;
  text-decoration: none;
}

.post-card__excerpt {
  margin-block: 0.5rem 0.75rem;
}

.post-card .post-image {
  width: 100%;
  aspect-ratio: 3 / 2;
  object-fit: cover;
}

.post-card--lead {
  padding-block-start: 0;
}

@media (min-width: 44rem) {
  .post-card {
    flex-direction: row;
    align-items: center;
    justify-content: space-between;
  }

  .post-card .post-image {
    flex: none;
    width: min(17rem, 35%);
  }

  .post-card--lead .post-image {
    width: 52%;
  }

  .post-card--lead h2 {
    font-size: 2.2rem;
  }
}
</style>
