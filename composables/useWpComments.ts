import type { MaybeRefOrGetter } from 'vue'
import type { WpComment } from '../shared/content'
import { normalizeThread } from '../shared/normalize'
import type { RestComment } from '../shared/rest'
import { useWpSiteStore } from '../stores/site'
import { useLookup } from './internal/lookup'
import { withData } from './internal/with-data'
import type { WpAsyncData } from './internal/with-data'
import { useWp } from './useWp'

type CoreComment = Omit<RestComment, 'content' | 'children' | 'date_text'> & { parent: number, date: string, content: { rendered: string } }

function toTree(comments: CoreComment[]): RestComment[] {
  const byId = new Map(comments.map(comment =>
    [comment.id, { ...comment, date_text: comment.date.slice(0, 10), content: comment.content.rendered, children: [] as RestComment[] }]))
  const roots: RestComment[] = []
  // A reply whose parent is not shown stands at the top level.
  for (const comment of byId.values()) (byId.get(comment.parent)?.children ?? roots).push(comment)
  return roots
}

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
    return normalizeThread(toTree(comments as CoreComment[]), addresses)
  })
  return withData(lookup, computed(() => lookup.data.value))
}
