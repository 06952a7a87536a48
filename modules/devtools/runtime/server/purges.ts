import { createEventStream, defineEventHandler } from 'h3'
import { usePlaten } from '../../../../server/platen'
import { news, purges } from './history'

/** Webhooks seldom reach a developer's machine. So while a page is in view, the journal is read this often. */
const JOURNAL_MS = 2000

let listeners = 0
let timer: NodeJS.Timeout | undefined

/** Sends the time of the latest purge, at once and after each one. */
export default defineEventHandler((event) => {
  const { catchUp } = usePlaten()
  const hurry = (): void => void (catchUp.status.state === 'ok' && catchUp.hurry())
  const stream = createEventStream(event)
  const tell = (): void => void stream.push(String(purges[0]?.at ?? 0))
  const close = (): void => void stream.close()

  news.on('purge', tell).on('close', close)
  if (listeners++ === 0) timer = setInterval(hurry, JOURNAL_MS).unref()
  event.node.res.once('close', () => {
    news.off('purge', tell).off('close', close)
    if (--listeners === 0) clearInterval(timer)
  })
  tell()
  hurry()
  return stream.send()
})
