import { Outage } from './outage'

export interface GateOptions {
  /** How many run at once. */
  concurrency: number
  /** How many may wait: so many of the urgent, and as many others. */
  maxWaiting: number
  maxWaitMs: number
  onRefusal?: () => void
}

export interface Priority {
  /** Goes ahead of the others, so that a flood cannot keep out the pages that people read. */
  isUrgent?: boolean
  /** Part of some work that another gate has let in, and bounds. It may wait even in a full queue. */
  isAdmitted?: boolean
  /** Something else bounds how much of it there is. It waits for as long as the work ahead of it gets done. */
  isPatient?: boolean
}

export interface Gate {
  /** Runs `work` when there is room. Throws `Overload` when the queue is full, or the wait too long. */
  run: <T>(work: () => Promise<T>, priority?: Priority) => Promise<T>
  waiting: () => number
  totals: { runs: number, refusals: number }
}

/** As in any outage, what is cached stays in use. */
export class Overload extends Outage {
  constructor() {
    super('has too much to do', '', 503, 'platen_overloaded')
  }
}

/** Bounds how much of some work is under way, and how much waits for its turn. */
export function createGate({ concurrency, maxWaiting, maxWaitMs, onRefusal }: GateOptions): Gate {
  const [urgent, usual] = [new Set<() => void>(), new Set<() => void>()]
  const totals = { runs: 0, refusals: 0 }
  let running = 0
  let doneAt = -Infinity

  function refusal(): Overload {
    totals.refusals++
    onRefusal?.()
    return new Overload()
  }

  function turn({ isUrgent, isAdmitted, isPatient }: Priority): Promise<void> {
    const queue = isUrgent ? urgent : usual
    if (queue.size >= maxWaiting && !isAdmitted && !isPatient) throw refusal()
    return new Promise((resolve, reject) => {
      let timer = setTimeout(giveUp, maxWaitMs)
      function giveUp(): void {
        const leftMs = isPatient ? doneAt + maxWaitMs - Date.now() : 0
        if (leftMs > 0) timer = setTimeout(giveUp, leftMs)
        else if (queue.delete(begin)) reject(refusal())
      }
      function begin(): void {
        queue.delete(begin)
        clearTimeout(timer)
        resolve()
      }
      queue.add(begin)
    })
  }

  return {
    totals,
    waiting: () => urgent.size + usual.size,
    async run(work, priority = {}) {
      if (running < concurrency) running++
      else await turn(priority)
      totals.runs++
      try {
        const result = await work()
        doneAt = Date.now()
        return result
      }
      finally {
        // The place passes straight to the next, so that no newcomer can take it first.
        const [next] = urgent.size > 0 ? urgent : usual
        if (next) next()
        else running--
      }
    },
  }
}
