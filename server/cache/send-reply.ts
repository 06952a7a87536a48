import type { ServerResponse } from 'node:http'
import type { Reply } from './response'

type Extra = Reply['headers'] | undefined

/** Node keeps the status line and headers here once it has checked and joined them, and sends whatever it finds. */
type WithHead = ServerResponse & { _header?: unknown }

const MAX_HEADS = 1000

/** The heads that Node has made within this second, which is as long as their Date holds. */
const heads = new Map<Reply, { text: string, extra: Extra }>()

function remember(reply: Reply, extra: Extra, text: unknown): void {
  // Should a later Node keep it elsewhere, every head is made anew.
  if (typeof text !== 'string' || heads.size >= MAX_HEADS) return
  if (heads.size === 0) setTimeout(() => heads.clear(), 1000 - Date.now() % 1000).unref()
  heads.set(reply, { text, extra })
}

/** Sends a reply with some headers on top. Making the head is a tenth of a hit's work, so a busy page does it once a second. */
export function sendReply(response: WithHead, reply: Reply, extra?: Extra): void {
  // In any other case, making the head also sets how the response ends.
  const isUsual = reply.status === 200 && response.shouldKeepAlive && response.req.httpVersionMinor === 1 && !response.hasHeader('connection')
  const head = isUsual ? heads.get(reply) : undefined
  if (head && head.extra === extra) {
    response._header = head.text
  }
  else {
    response.writeHead(reply.status, extra ? { ...extra, ...reply.headers } : reply.headers)
    if (isUsual) remember(reply, extra, response._header)
  }
  response.end(reply.body)
}
