import { run, start } from '../support/processes'

export async function requireWrk(): Promise<void> {
  const wrk = start('wrk', ['--version'])
  await wrk.exited
  // A load generator in Node would be slower than the servers, and would measure itself.
  if (!wrk.output().includes('Usage')) throw new Error('The benchmark needs wrk. Install it with "apt-get install wrk" or "brew install wrk".')
}

let loadCore: string | undefined

/**
 * On Linux, puts every server started from now on onto one core, and wrk onto another. Left alone,
 * the kernel moves the two onto one core now and then, which halves a round. Returns whether it did.
 */
export async function separateCores(): Promise<boolean> {
  const allowed = await run('taskset', ['-pc', String(process.pid)]).catch(() => '')
  const cores = allowed.split(':')[1]?.match(/\d+/g) ?? []
  if (cores.length < 2) return false
  await run('taskset', ['-apc', cores[0]!, String(process.pid)])
  loadCore = cores.at(-1)
  return true
}

/** Requests per second. Throws when any request fails, as failures are quick. */
export async function measure(url: string, encoding: string, seconds: number): Promise<number> {
  const args = ['-t1', '-c32', `-d${seconds}s`, '-H', `Accept-Encoding: ${encoding}`, url]
  const output = await (loadCore ? run('taskset', ['-c', loadCore, 'wrk', ...args]) : run('wrk', args))
  const rate = Number(/Requests\/sec:\s+([\d.]+)/.exec(output)?.[1])
  if (!rate || /Non-2xx|Socket errors/.test(output)) throw new Error(`Requests to ${url} failed:\n${output}`)
  return rate
}
