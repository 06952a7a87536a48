import { appendFileSync, createReadStream, existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { createInterface } from 'node:readline'
import { hashOf } from '../../shared/export/records'

export interface Frontier {
  /** Whether this is the first claim of a key. */
  claim: (key: string) => boolean
  /** Keeps paths for the next round. */
  defer: (paths: string[]) => void
  /** The paths that have been deferred so far. */
  nextRound: () => AsyncGenerator<string>
}

/** What an export has done and has yet to do. It is all in `dir`, so that memory does not grow with the site. */
export function createFrontier(dir: string): Frontier {
  let round = 0

  function markerOf(key: string): string {
    const hash = hashOf(key)
    return join(dir, hash.slice(-2), hash)
  }

  function claim(key: string): boolean {
    const marker = markerOf(key)
    if (existsSync(marker)) return false
    mkdirSync(dirname(marker), { recursive: true })
    writeFileSync(marker, '')
    return true
  }

  return {
    claim,
    defer(paths) {
      const fresh = paths.filter(path => !existsSync(markerOf(path)) && claim(`deferred ${path}`))
      if (fresh.length > 0) appendFileSync(join(dir, `round-${round}`), `${fresh.join('\n')}\n`)
    },
    async* nextRound() {
      const file = join(dir, `round-${round++}`)
      if (existsSync(file)) yield* createInterface({ input: createReadStream(file) })
    },
  }
}
