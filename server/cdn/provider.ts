export interface CdnProvider {
  /** The headers that make this CDN, and no browser, keep a response under these tags. */
  headers: (tags: readonly string[], seconds: number) => Record<string, string>
  /** What one response may carry: how many tags, and how many bytes once joined. */
  maxTags: number
  maxTagBytes: number
  /** How many tags one purge may name. */
  batchSize: number
  /** Removes what carries any of the tags, at once and never to be served stale. Throws an Error that names the cause, without the token. */
  purge: (tags: readonly string[], signal: AbortSignal) => Promise<void>
}
