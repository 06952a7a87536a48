/**
 * Node takes one new connection in each turn of its event loop. With renders back to back, a turn is so long that
 * visitors queue at the socket for seconds, even for a cached page. An idle turn takes microseconds.
 */
const TURNS_BETWEEN = 12

/** Resolves when it is the caller's turn to take the thread for some milliseconds. */
export type Pace = () => Promise<void> | undefined

/** Spaces out work that keeps the thread busy, so that requests are taken and answered in between. Work that comes alone does not wait. */
export function createPacer(): Pace {
  const waiting: (() => void)[] = []
  let turnsLeft = 0

  function turn(): void {
    if (--turnsLeft === 0 && waiting.length > 0) {
      turnsLeft = TURNS_BETWEEN
      waiting.shift()!()
    }
    if (turnsLeft > 0) setImmediate(turn)
  }

  return () => {
    if (turnsLeft > 0) return new Promise(resolve => waiting.push(resolve))
    turnsLeft = TURNS_BETWEEN
    setImmediate(turn)
  }
}
