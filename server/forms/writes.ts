import { getRequestHeader } from 'h3'
import type { H3Event } from 'h3'
import { megabytesOf, OVER_UNKNOWN_LIMIT, withSize } from '../../shared/upload-limit'
import type { Gate } from '../base/gate'
import { Refusal } from '../base/refusal'
import type { Settings } from '../settings/settings'
import { readAnswer } from '../wordpress/answer'
import type { Answer } from '../wordpress/answer'
import type { Call, Connection } from '../wordpress/connection'
import { signedHeaders } from '../wordpress/signing'
import type { WordPressWatch } from '../wordpress/watch'
import { visitorAddress } from './visitor'

export interface WriteSenderOptions {
  connection: Connection
  settings: Settings
  gate: Gate
  watch: WordPressWatch
  purge: (tags: string[]) => Promise<unknown>
}

/** Sends a visitor's write on to WordPress. Once it has resolved, no cache holds what the write has changed. */
export type SendWrite = (event: H3Event, call: Omit<Call, 'query'>) => Promise<Answer>

export function createWriteSender({ connection, settings, gate, watch, purge }: WriteSenderOptions): SendWrite {
  return async (event, call) => {
    const visitor = String(new URLSearchParams({ address: visitorAddress(event, settings.trustedProxies), agent: getRequestHeader(event, 'user-agent')?.slice(0, 500) ?? '' }))
    const send = async (): Promise<Answer> => {
      const headers = { ...call.headers, 'x-platen-visitor': visitor, ...signedHeaders(visitor, settings.secrets) }
      const answer = await connection({ ...call, query: '', headers })
      // The web server's own page. To send the same again would not help.
      if (answer.status === 413 && !answer.body.includes('{"code"')) {
        throw new Refusal(413, 'platen_body_too_large', withSize(OVER_UNKNOWN_LIMIT, megabytesOf(call.body ?? '')))
      }
      return readAnswer(call.route, answer)
    }
    const answer = await gate.run(() => watch.around(call.route, send), { isUrgent: true })

    const tags = answer.headers.get('x-platen-purge')?.toLowerCase().split(' ')
    // The write has happened, and its webhook makes up for a purge that fails.
    if (tags) await purge(tags).catch(() => {})
    return answer
  }
}
