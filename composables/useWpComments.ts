import type { MaybeRefOrGetter } from 'vue'
import { toCommentTree } from '../shared/comment-tree'
import type { CoreComment } from '../shared/comment-tree'
import type { WpComment } from '../shared/content'
import { normalizeThread } from '../shared/normalize'
import { useWpSiteStore } from '../stores/site'
import { useLookup } from './internal/lookup'
import { withData } from './internal/with-data'
import type { WpAsyncData } from './internal/with-data'
import { useWp } from './useWp'

/**
 * Every approved comment on a post, oldest first, as a tree. The current post's are in `useWpRoute()` already.
 *
 * @example
 * const { data: comments } = await useWpComments(() => post.value?.id)
 */
export function useWpComments(postId: MaybeRefOrGetter<number | null | undefined>): Promise<WpAsyncData<WpComment[]>> {
  const [wp, site] = [useWp(), useWpSiteStore()]
  const lookup = useLookup('comments', () => toValue(postId) || undefined, async (post) => {
    const [comments, { addresses }] = await Promise.all([wp.route('/wp/v2/comments').param({ post, order: 'asc' }).all(), site.load()])
    return normalizeThread(toCommentTree(comments as CoreComment[], date => date.slice(0, 10)), addresses)
  })
  return withData(lookup, computed(() => lookup.data.value))
}
