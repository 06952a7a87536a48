import cluster from 'node:cluster'
import { build } from '#platen/build'
import type { Platen } from '../platen'
import { BUILD_VARIABLE, OTHER_BUILD } from '../workers/role'
import type { Workers } from '../workers/workers'

/** A worker that dies sooner than this after its start is replaced no sooner, so that a fault cannot spin. */
const MIN_LIFE_MS = 1000

/** Starts the workers, and replaces any that dies. Returns a function that stops them. */
export function runWorkers(platen: Platen, workers: Workers, onListening: (address: string) => void): () => Promise<unknown> {
  const { settings, log } = platen
  let listening = 0
  let isStopping = false
  cluster.setupPrimary({ serialization: 'advanced' })

  function start(): void {
    try {
      if (!isStopping) fork()
    }
    catch (error) {
      retry(error as Error)
    }
  }

  function retry(error: Error): void {
    log.throttled('worker_not_started', `A worker could not be started, and will be tried again. ${error.message}`)
    setTimeout(start, MIN_LIFE_MS)
  }

  function fork(): void {
    const [worker, startedAt] = [cluster.fork({ [BUILD_VARIABLE]: build }), Date.now()]
    workers.add(worker, platen)
    // After any other error, its exit follows.
    worker.on('error', error => worker.process.pid === undefined && retry(error))
    worker.on('message', (message?: { platenAddress?: string }) => {
      if (!message?.platenAddress) return
      log.info('worker_started', `Worker ${worker.process.pid} takes requests.`, { pid: worker.process.pid ?? 0 })
      if (isStopping) workers.stop()
      else if (++listening === settings.workers) onListening(message.platenAddress)
    })
    worker.once('exit', (code, signal) => {
      if (isStopping) return
      // The worker has said why it cannot start.
      if (listening === 0 || code === OTHER_BUILD) process.exit(1)
      log.throttled('worker_died', `Worker ${worker.process.pid} ended with ${signal ?? `code ${code}`}, and is replaced.`, `worker ${worker.id}`)
      setTimeout(start, Math.max(0, startedAt + MIN_LIFE_MS - Date.now()))
    })
  }
  for (let count = 0; count < settings.workers; count++) start()

  return () => {
    isStopping = true
    workers.stop()
    return Promise.all(Object.values(cluster.workers ?? {}).map(worker => worker!.isDead() || new Promise(resolve => worker!.once('exit', resolve))))
  }
}
