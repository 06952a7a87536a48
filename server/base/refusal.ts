/** A request that gets an error. The message is sent to whoever asked. */
export class Refusal extends Error {
  /** Goes into the answer's `data`, beside the status. */
  data?: object

  constructor(readonly status: number, readonly code: string, message: string, readonly headers: Record<string, string> = {}) {
    super(message)
  }
}
