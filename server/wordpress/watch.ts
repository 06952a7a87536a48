import type { Log } from '../base/log'
import { Outage } from '../base/outage'
import { AnswerTooLarge } from './exchange'

export interface Exchange {
  at: number
  outage?: Pick<Outage, 'message' | 'detail'>
}

export interface WordPressWatch {
  /** Runs one exchange with WordPress, and notes how it went. */
  around: <T>(route: string, exchange: () => Promise<T>) => Promise<T>
  /** Notes how an exchange went, which may have been a worker's. */
  note: (exchange: Exchange) => void
  /** The last exchange. There is none at first. */
  last?: Exchange
  totals: { answers: number, outages: number, seconds: number }
  onExchange?: (exchange: Exchange) => void
  onRecovery?: () => void
}

/** Keeps track of whether WordPress answers, and logs each kind of outage. */
export function watchWordPress(log: Log): WordPressWatch {
  const watch: WordPressWatch = {
    totals: { answers: 0, outages: 0, seconds: 0 },
    note(exchange) {
      const hasRecovered = watch.last?.outage && !exchange.outage
      watch.last = exchange
      watch.onExchange?.(exchange)
      if (hasRecovered) watch.onRecovery?.()
    },
    async around(route, exchange) {
      const start = performance.now()
      let outage: Outage | undefined
      try {
        return await exchange()
      }
      catch (error) {
        if (error instanceof Outage) outage = error
        throw error
      }
      finally {
        watch.totals[outage ? 'outages' : 'answers']++
        watch.totals.seconds += (performance.now() - start) / 1000
        if (outage) log.throttled('outage', `${outage.message} ${outage.detail} (route ${route})`, outage.summary)
        // One large post does not mean that WordPress is down.
        watch.note({ at: Date.now(), outage: outage instanceof AnswerTooLarge ? undefined : outage })
      }
    },
  }
  return watch
}
