export interface VercelContext {
  waitUntil?: (promise: Promise<unknown>) => void
  purge?: { dangerouslyDeleteByTag: (tags: string[]) => Promise<void> }
}

/** Vercel's runtime keeps its contexts under this global. `@vercel/functions` reads the same one. */
const CONTEXTS = Symbol.for('@vercel/request-context')

/** What Vercel offers the request in hand. There is nothing on other hosts, or between requests. */
export function vercelContext(): VercelContext | undefined {
  return (globalThis as { [CONTEXTS]?: { get?: () => VercelContext | undefined } })[CONTEXTS]?.get?.()
}

/** Keeps a Vercel function running after its response, until the promise settles. Does nothing elsewhere. */
export function waitUntil(promise: Promise<unknown>): void {
  vercelContext()?.waitUntil?.(promise)
}
