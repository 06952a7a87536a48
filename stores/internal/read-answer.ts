import { PROXY_BASE } from '../../shared/rest'

export interface Answer<T> {
  _data?: T
  headers: Headers
}

declare module 'h3' {
  interface H3EventContext {
    /** Gives a render an answer that the server has at hand, by its URL below the proxy. */
    wpAnswerAt?: (url: string) => Promise<Answer<unknown> | undefined>
  }
}

/** Reads one of the proxy's answers. On the server, that takes no request where the answer is at hand. */
export function useReadAnswer(): <T>(url: string) => Promise<Answer<T>> {
  const atHand = import.meta.server ? useRequestEvent()?.context.wpAnswerAt : undefined
  return async <T>(url: string) => (atHand && await atHand(url) as Answer<T> | undefined) ?? $fetch.raw(PROXY_BASE + url, { retry: 0 }) as Promise<Answer<T>>
}
