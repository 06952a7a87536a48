import { Refusal } from './refusal'

const RETRY_AFTER = '10'

/** Whether a status says that WordPress cannot answer now, and nothing about what was asked. */
export const isOutageStatus = (status: number): boolean => status >= 500 || status === 408 || status === 429

/** WordPress gave no usable answer. Whatever is cached stays in use. */
export class Outage extends Refusal {
  /**
   * @param summary What anyone may be told, completing "WordPress …".
   * @param detail What only the log may say: addresses, output, and the next step.
   */
  constructor(readonly summary: string, readonly detail: string, status = 503, code = 'platen_wordpress_unavailable') {
    super(status, code, `WordPress ${summary}.`, { 'retry-after': RETRY_AFTER })
  }
}
