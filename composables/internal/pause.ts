// Starting the app in one go would keep a slow phone from answering a tap. So it is done in short tasks.
import { early } from './early-events'

/** A tap is several events and then a frame, and a task between any two of them would delay it. */
const TAP_EVENTS = ['pointerdown', 'pointerup', 'click']
const AFTER_TAP_MS = 150

/** A visitor who taps again and again is waiting for the app. */
const MAX_TAPS = 2

let queue: Promise<void> | undefined
let [quietAt, heard] = [0, 0]

function giveWay(): void {
  if (heard++ < MAX_TAPS * TAP_EVENTS.length) quietAt = performance.now() + AFTER_TAP_MS
}

function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const goOn = (): unknown => performance.now() < quietAt ? setTimeout(goOn, quietAt - performance.now()) : resolve()
    // A timer would wait for 4 ms, and in a hidden tab for a second.
    const { port1, port2 } = new MessageChannel()
    port1.onmessage = () => {
      port1.close()
      goOn()
    }
    port2.postMessage(0)
  })
}

/**
 * Goes on in a task of its own, while the app is starting. Not on a page with other scripts, whose work
 * is out of the document until hydration ends: only a page without any starts late.
 */
export function pause(): Promise<void> | undefined {
  if (import.meta.server || !early.__platenEarly || !useNuxtApp().isHydrating) return undefined
  if (!queue) for (const type of TAP_EVENTS) addEventListener(type, giveWay, true)
  // One at a time, as a timer would wait for all that are queued ahead of it.
  return queue = queue?.then(nextTask) ?? nextTask()
}
