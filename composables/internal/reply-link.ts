import { pagePath } from '../../shared/page-path'

/** Links to the comment form, replying to a comment or to none. They are for browsers without JavaScript. */
export function useReplyLink(): (commentId?: number) => string {
  const others = (pagePath(useRoute().fullPath).split('?')[1] ?? '').split('&').filter(pair => pair && !pair.startsWith('replytocom='))
  return commentId => `?${[...others, ...commentId ? [`replytocom=${commentId}`] : []].join('&')}#respond`
}
