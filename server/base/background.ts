import { waitUntil } from './vercel-context'

const pending = new Set<Promise<unknown>>()

/** Lets work go on after its request: a function is not frozen, and a shutdown waits. The work reports its own failures. */
export function inBackground(work: Promise<unknown>): void {
  const settled: Promise<unknown> = work.catch(() => {}).finally(() => pending.delete(settled))
  pending.add(settled)
  waitUntil(settled)
}

export async function finishBackground(): Promise<void> {
  while (pending.size > 0) await Promise.all(pending)
}
