/** Gives each caller a run of `work` that began after its call. Those who call during one run share the next. */
export function shareRuns<T>(work: () => Promise<T>): () => Promise<T> {
  let running: Promise<T> | undefined
  let next: Promise<T> | undefined

  return function run(): Promise<T> {
    if (!running) return running = work().finally(() => (running = undefined))
    return next ??= running.catch(() => {}).then(() => {
      next = undefined
      return run()
    })
  }
}

/** The result of some work, or undefined when it takes longer. The work goes on. */
export async function within<T>(ms: number, work: Promise<T>): Promise<T | undefined> {
  let timer: NodeJS.Timeout | undefined
  try {
    return await Promise.race([work, new Promise<undefined>(resolve => (timer = setTimeout(resolve, ms, undefined)))])
  }
  finally {
    clearTimeout(timer)
  }
}
