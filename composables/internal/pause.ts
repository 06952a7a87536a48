// Starting the app in one go would keep a slow phone from answering a tap. So it is done in short tasks.
import { early } from './early-events'

/** On a phone, that is four times as long. */
const TASK_MS = 2

let taskAt = 0

/**
 * Lets the browser have a turn, if the app has been starting for long enough. Not on a page with other scripts, whose work
 * is out of the document until hydration ends: only a page without any starts late.
 */
export function pause(): Promise<void> | undefined {
  if (import.meta.server || !early.__platenEarly || !useNuxtApp().isHydrating || performance.now() - taskAt < TASK_MS) return undefined
  return new Promise((resolve) => {
    // A timer would wait for 4 ms, and in a hidden tab for a second.
    const { port1, port2 } = new MessageChannel()
    port1.onmessage = () => {
      port1.close()
      taskAt = performance.now()
      resolve()
    }
    port2.postMessage(0)
  })
}
