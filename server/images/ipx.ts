// ipx runs in processes of its own. In the server's, it would take the threads that compress pages, at the same
// priority, and a file that crashes a decoder would take the site down.
import { fork } from 'node:child_process'
import type { ChildProcess, StdioOptions } from 'node:child_process'
import { once } from 'node:events'
import type { Format } from './address'
import type { Convert } from './converter'

interface Reply {
  copy?: Uint8Array
  error?: string
}

/** At these, a photograph loses about as much as in WordPress's own JPEG. The benchmark's part `images` measures it. */
const QUALITY: Record<Format, number> = { avif: 67, webp: 80 }

/** A PNG is most often a screenshot or a chart, whose edges show each flaw. */
const PNG_QUALITY: Record<Format, number> = { avif: 80, webp: 90 }

const MAX_PIXELS = 50_000_000
const TIMEOUT_MS = 120_000

/** An idle process gives its memory back after this long. Starting one holds up the server for some milliseconds. */
const IDLE_MS = 600_000

/** ipx hands these to sharp. */
function sharpOptions(isPng: boolean): object {
  return {
    autoOrient: true,
    limitInputPixels: MAX_PIXELS,
    heifEffort: 3,
    heifChromaSubsampling: isPng ? '4:4:4' : '4:2:0',
  }
}

/** `script` gives the path of ipx-process.mjs. There are as many processes as calls at once, which the caller bounds. */
export function createIpxConverter(script: () => string, onFault: (message: string) => void): Convert {
  const idle = new Map<ChildProcess, NodeJS.Timeout>()

  function take(): ChildProcess {
    for (const [child, timer] of idle) {
      clearTimeout(timer)
      idle.delete(child)
      if (child.connected) return child
    }
    // It reads strangers' files, so it gets none of the settings.
    const env = { UV_THREADPOOL_SIZE: '1', VIPS_CONCURRENCY: '1', MALLOC_ARENA_MAX: '2' }
    // Linux may share the processor out by session, and this work must not count against the server's.
    const detached = process.platform === 'linux' && !import.meta.prerender
    const stdio: StdioOptions = ['ignore', 'ignore', 'inherit', 'ipc']
    const child = fork(script(), detached ? ['--own-session'] : [], { env, detached, stdio, execArgv: [], serialization: 'advanced' })
    return child.on('error', () => {})
  }

  function release(child: ChildProcess): void {
    child.unref()
    child.channel?.unref()
    idle.set(child, setTimeout(() => idle.delete(child) && child.kill(), IDLE_MS).unref())
  }

  async function ask(child: ChildProcess, job: object): Promise<Reply> {
    const done = new AbortController()
    const timer = setTimeout(() => child.kill('SIGKILL'), TIMEOUT_MS)
    try {
      child.ref()
      child.send(job, () => {})
      const ended = once(child, 'exit', done).then(([code, signal]) => Promise.reject(new Error(`The converter ended with ${signal ?? `code ${code}`}.`)))
      const [reply] = await Promise.race([once(child, 'message', done), ended])
      release(child)
      return reply as Reply
    }
    finally {
      clearTimeout(timer)
      done.abort()
    }
  }

  return async ({ file, type, path, width, format }) => {
    const isPng = type === 'image/png'
    const modifiers = { width, format, quality: (isPng ? PNG_QUALITY : QUALITY)[format] }
    const { copy, error } = await ask(take(), { file, modifiers, sharpOptions: sharpOptions(isPng) })
    if (!copy) onFault(`${path} is sent as it is, as it cannot be converted. ${error}`)
    return copy && Buffer.from(copy.buffer, copy.byteOffset, copy.byteLength)
  }
}
