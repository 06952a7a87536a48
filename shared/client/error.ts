/**
 * A `WP_Error` from WordPress, or a failure of the client's own, whose code starts with `platen_`.
 *
 * @example
 * if (error instanceof WpError && error.status === 404) return null
 */
export class WpError extends Error {
  override readonly name = 'WpError'
  readonly code: string
  /** The HTTP status, or 0 when there was no answer. */
  readonly status: number
  readonly data: unknown

  constructor(code: string, message: string, status = 0, data?: unknown) {
    super(message)
    this.code = code
    this.status = status
    this.data = data
  }
}
