import { vi } from 'vitest'
import { HIT } from './site'

/** Reads a cached page until it is no longer a fresh hit, and returns that first other response. */
export function readOnceAged(frontEnd, path) {
  return vi.waitUntil(async () => {
    const response = await frontEnd.get(path)
    return response.cache !== HIT && response
  }, { timeout: 30_000 })
}
