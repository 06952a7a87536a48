import type { Log } from '../base/log'
import { Outage } from '../base/outage'
import { AnswerTooLarge } from './exchange'

export interface WordPressWatch {
  /** Runs one exchange with WordPress, and notes how it went. */
  around: <T>(route: string, exchange: () => Promise<T>) => Promise<T>
  /** The last exchange. There is none at first. */
  last?: { at: number, outage?: Outage }
  totals: { answers: number, outages: number, seconds: number }
  onRecovery?: () => void
}

/** Keeps track of whether WordPress answers, and logs each kind of outage. */
export function watchWordPress(log: Log): WordPressWatch {
  const watch: WordPressWatch = {
    totals: { answers: 0, outages: 0, seconds: 0 },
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
        // One large post does not mean that WordPress is down.
        const failure = outage instanceof AnswerTooLarge ? undefined : outage
        const hasRecovered = watch.last?.outage && !failure
        watch.last = { at: Date.now(), outage: failure }
        watch.totals[outage ? 'outages' : 'answers']++
        watch.totals.seconds += (performance.now() - start) / 1000
        if (outage) log.throttled('outage', `${outage.message} ${outage.detail} (route ${route})`, outage.summary)
        if (hasRecovered) watch.onRecovery?.()
      }
    },
  }
  return watch
}
