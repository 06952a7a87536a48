// Starting the app in one go would keep a slow phone from answering a tap. So it is done in short tasks.
import { early } from './early-events'

/**
 * Goes on in a task of its own, while the app is starting. Not on a page with other scripts, whose work
 * is out of the document until hydration ends: only a page without any starts late.
 */
export function pause(): Promise<void> | undefined {
  if (import.meta.server || !early.__platenEarly || !useNuxtApp().isHydrating) return undefined
  return new Promise((resolve) => {
    // A timer would wait for 4 ms, and in a hidden tab for a second.
    const { port1, port2 } = new MessageChannel()
    port1.onmessage = () => {
      port1.close()
      resolve()
    }
    port2.postMessage(0)
  })
}
