import type { Server } from 'node:http'
import { finishBackground } from '../base/background'
import { within } from '../base/timing'
import type { Platen } from '../platen'

/** Docker kills a container ten seconds after it asks it to stop. */
const GRACE_MS = 9000

/** On a signal, finishes the requests in hand and the purges that are owed, and exits. A second signal ends the process at once. */
export function shutDownOnSignal(server: Server, { log }: Platen, close: () => unknown): void {
  const signals = ['SIGINT', 'SIGTERM']

  async function shutDown(signal: string): Promise<void> {
    signals.forEach(name => process.off(name, shutDown).once(name, () => process.exit(1)))
    log.info('shutdown', `Stopping on ${signal}.`)
    // Tells proxies not to use their connections again.
    server.prependListener('request', (_, response) => response.setHeader('connection', 'close'))
    const closed = new Promise(resolve => server.close(resolve))
    // close() waits for kept-alive connections that were busy at the time.
    setInterval(() => server.closeIdleConnections(), 100)

    const isDone = await within(GRACE_MS, closed.then(finishBackground).then(() => true))
    if (!isDone) log.once('shutdown_cut_short', `Some requests or purges were not finished after ${GRACE_MS / 1000} s, and are dropped.`)
    await within(500, Promise.resolve(close())).finally(() => process.exit(0))
  }

  signals.forEach(signal => process.on(signal, shutDown))
}
