import { toCommentTree } from '../../shared/comment-tree'
import type { CoreComment } from '../../shared/comment-tree'
import type { RestComments } from '../../shared/rest'
import type { Catalog, CorePost } from './catalog'
import { dateText } from './items'

const MAX_COMMENTS = 300

/** A post's comments, to read only: core's REST API takes none from anonymous visitors. */
export async function commentsOf(catalog: Catalog, post: CorePost): Promise<RestComments | null> {
  if (post.content?.protected || !('comment_status' in post)) return null
  const query = { post: post.id, order: 'asc', _fields: 'id,parent,author_name,author_url,author_avatar_urls,date,date_gmt,content' }
  const { items, total } = await catalog.api.first<CoreComment>(MAX_COMMENTS, '/wp/v2/comments', query)
  if (items.length === 0) return null

  const comments = items.map(comment => ({ ...comment, author_url: /^https?:\/\//i.test(comment.author_url) ? comment.author_url : '' }))
  const thread = toCommentTree(comments, date => dateText(catalog, date))
  return { count: total, open: false, requires_name: false, requires_login: false, depth: 1, older: null, newer: null, items: thread }
}
