import { AsyncLocalStorage } from 'node:async_hooks'

/** A value that follows some work through all that it awaits, its requests to this process included. */
export interface Context<T> {
  get: () => T | undefined
  run: <R>(value: T, work: () => Promise<R>) => Promise<R>
}

// Before Node 24, an enabled storage hooks every async resource in the process, which costs a cache hit a fifth of its
// speed. So all contexts share one, and it is off while no work needs it.
const storage = new AsyncLocalStorage<Record<symbol, unknown>>()
let active = 0
let isKept = false

/** From now on, a context also reaches what goes on after its work has ended, such as a timer. */
export const keepContexts = (): void => void (isKept = true)

export function createContext<T>(): Context<T> {
  const key = Symbol('context')
  return {
    get: () => storage.getStore()?.[key] as T | undefined,
    async run(value, work) {
      active++
      try {
        return await storage.run({ ...storage.getStore(), [key]: value }, work)
      }
      finally {
        if (--active === 0 && !isKept) storage.disable()
      }
    },
  }
}
