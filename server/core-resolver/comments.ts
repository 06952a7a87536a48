import type { RestComment, RestComments } from '../../shared/rest'
import type { Catalog, CorePost } from './catalog'
import { dateText } from './items'

interface CoreComment extends Pick<RestComment, 'id' | 'author_name' | 'author_url' | 'date_gmt'> {
  parent: number
  date: string
  content: { rendered: string }
}

const MAX_COMMENTS = 300

/** A post's comments, to read only: core's REST API takes none from anonymous visitors. */
export async function commentsOf(catalog: Catalog, post: CorePost): Promise<RestComments | null> {
  if (post.content?.protected || !('comment_status' in post)) return null
  const query = { post: post.id, order: 'asc', _fields: 'id,parent,author_name,author_url,date,date_gmt,content' }
  const { items, total } = await catalog.api.first<CoreComment>(MAX_COMMENTS, '/wp/v2/comments', query)
  if (items.length === 0) return null

  const ids = new Set(items.map(({ id }) => id))
  // A reply whose parent is not shown stands at the top level.
  const repliesTo = (id: number): RestComment[] => items.filter(({ parent }) => (ids.has(parent) ? parent : 0) === id).map(comment => ({
    id: comment.id,
    author_name: comment.author_name,
    author_url: /^https?:\/\//i.test(comment.author_url) ? comment.author_url : '',
    date_gmt: comment.date_gmt,
    date_text: dateText(catalog, comment.date),
    content: comment.content.rendered,
    children: repliesTo(comment.id),
  }))
  return { count: total, open: false, requires_name: false, requires_login: false, depth: 1, older: null, newer: null, items: repliesTo(0) }
}
