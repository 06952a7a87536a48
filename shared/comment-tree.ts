import type { RestComment } from './rest'

/** A comment as core's own route gives it. */
export interface CoreComment extends Pick<RestComment, 'id' | 'author_name' | 'author_url' | 'date_gmt'> {
  parent: number
  date: string
  content: { rendered: string }
  /** By size. They are missing while avatars are off. */
  author_avatar_urls?: Record<string, string>
}

/** Threads core's flat list. A reply whose parent is not shown stands at the top level. */
export function toCommentTree(comments: CoreComment[], dateText: (localTime: string) => string): RestComment[] {
  const byId = new Map(comments.map(({ id, author_name, author_url, date, date_gmt, content, author_avatar_urls: avatars }): [number, RestComment] =>
    [id, { id, author_name, author_url, avatar: avatars?.[96], date_gmt, date_text: dateText(date), content: content.rendered, children: [] }]))
  const roots: RestComment[] = []
  for (const { id, parent } of comments) (byId.get(parent)?.children ?? roots).push(byId.get(id)!)
  return roots
}
