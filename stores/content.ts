import { defineStore } from 'pinia'
import type { WpAuthor, WpImage, WpPost, WpTerm } from '../shared/content'

interface StoredPost extends Omit<WpPost, 'author' | 'featuredImage' | 'terms'> {
  authorId?: number
  featuredImageId?: number
  termIds: number[]
}

interface ContentState {
  posts: Record<number, StoredPost>
  authors: Record<number, WpAuthor>
  terms: Record<number, WpTerm>
  images: Record<number, WpImage>
}

/** Every post, author, term and image that has been read, once each, by id. */
export const useWpContentStore = defineStore('wp-content', {
  state: (): ContentState => ({ posts: {}, authors: {}, terms: {}, images: {} }),

  getters: {
    post: state => (id: number): WpPost | undefined => {
      const stored = state.posts[id]
      if (!stored) return undefined
      const { authorId, featuredImageId, termIds, ...post } = stored
      return {
        ...post,
        author: authorId ? state.authors[authorId] : undefined,
        featuredImage: featuredImageId ? state.images[featuredImageId] : undefined,
        terms: termIds.flatMap(termId => state.terms[termId] ?? []),
      }
    },
  },

  actions: {
    add({ author, featuredImage, terms, ...post }: WpPost): void {
      if (author) this.authors[author.id] = author
      if (featuredImage) this.images[featuredImage.id] = featuredImage
      for (const term of terms) this.terms[term.id] = term
      // A list has no bodies, and must not blank the post that is still on screen while it loads.
      const { contentHtml, styles, blocks } = post.contentHtml === undefined ? this.posts[post.id] ?? post : post
      this.posts[post.id] = {
        ...post,
        contentHtml,
        styles,
        blocks,
        authorId: author?.id,
        featuredImageId: featuredImage?.id,
        termIds: terms.map(term => term.id),
      }
    },
  },
})
