import type { Server } from 'node:http'
import { finishBackground } from '../base/background'
import { within } from '../base/timing'
import type { Platen } from '../platen'

/** Docker kills a container ten seconds after it asks it to stop. */
const GRACE_MS = 9000

const SIGNALS = ['SIGINT', 'SIGTERM']

/** Takes no more requests, and settles when those in hand have been answered. */
export function drain(server: Server): Promise<unknown> {
  // Tells proxies not to use their connections again.
  server.prependListener('request', (_, response) => response.setHeader('connection', 'close'))
  // close() waits for kept-alive connections that were busy at the time.
  setInterval(() => server.closeIdleConnections(), 100)
  return new Promise(resolve => server.close(resolve))
}

/** On a signal, finishes the requests in hand and the purges that are owed, and exits. A second signal ends the process at once. */
export function shutDownOnSignal({ log, primary }: Platen, finishRequests: () => Promise<unknown>, close: () => unknown): void {
  let isStopping = false

  async function shutDown(): Promise<void> {
    if (isStopping) return
    isStopping = true
    const isDone = await within(GRACE_MS, finishRequests().then(finishBackground).then(() => true))
    if (!isDone) log.once('shutdown_cut_short', `Some requests or purges were not finished after ${GRACE_MS / 1000} s, and are dropped.`)
    await within(500, Promise.resolve(close())).finally(() => process.exit(0))
  }

  function onSignal(signal: string): void {
    SIGNALS.forEach(name => process.off(name, onSignal).once(name, () => process.exit(1)))
    if (!primary) log.info('shutdown', `Stopping on ${signal}.`)
    void shutDown()
  }

  SIGNALS.forEach(signal => process.on(signal, onSignal))
  // Not by a signal, which would be a second one after Ctrl-C.
  void primary?.stopped.then(shutDown)
}
