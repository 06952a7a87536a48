import { setTimeout as sleep } from 'node:timers/promises'
import { Outage } from '../base/outage'

const PAUSES_MS = [1000, 4000]

/** Why an export stops. Its message is all that the user needs, so it has no stack to print. */
export class ExportError extends Error {
  constructor(message: string) {
    super(message)
    this.stack = message
  }
}

export function describeFailure(error: unknown): string {
  if (error instanceof Outage) return `${error.message} ${error.detail}`
  return error instanceof Error ? [error.message, ...error.cause ? [describeFailure(error.cause)] : []].join(': ') : String(error)
}

/** Tries `work` three times, so that one hiccup does not end an hour's export. An `ExportError` is final. */
export async function retry<T>(subject: string, work: () => Promise<T>): Promise<T> {
  for (const pause of PAUSES_MS) {
    try {
      return await work()
    }
    catch (error) {
      if (error instanceof ExportError) throw error
      await sleep(pause)
    }
  }
  return work().catch((error: unknown) => {
    throw error instanceof ExportError ? error : new ExportError(`${subject} failed ${PAUSES_MS.length + 1} times. ${describeFailure(error)}`)
  })
}
