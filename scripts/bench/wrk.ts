import { run, start } from '../../cli/support/processes'

export async function requireWrk(): Promise<void> {
  const wrk = start('wrk', ['--version'])
  await wrk.exited
  // A load generator in Node would be slower than the servers, and would measure itself.
  if (!wrk.output().includes('Usage')) throw new Error('The benchmark needs wrk. Install it with "apt-get install wrk" or "brew install wrk".')
}

async function cores(): Promise<string[]> {
  const allowed = await run('taskset', ['-pc', String(process.pid)]).catch(() => '')
  return allowed.split(':')[1]?.trim().split(/(?=[,-])|(?<=[,-])/) ?? []
}

let loadCore: string | undefined

/**
 * On Linux, puts the servers that `work` starts onto one core, and wrk onto another. Left alone,
 * the kernel moves the two onto one core now and then, which halves a round.
 */
export async function onSeparateCores<T>(work: () => Promise<T>): Promise<T> {
  const allowed = await cores()
  if (allowed.length < 2) return work()
  await run('taskset', ['-apc', allowed[0]!, String(process.pid)])
  loadCore = allowed.at(-1)
  try {
    return await work()
  }
  finally {
    loadCore = undefined
    await run('taskset', ['-apc', allowed.join(''), String(process.pid)])
  }
}

/** Runs wrk for some seconds, and returns its report. */
export function wrk(seconds: number, args: string[]): Promise<string> {
  const all = ['-t1', `-d${seconds}s`, '--timeout', '30s', ...args]
  return loadCore ? run('taskset', ['-c', loadCore, 'wrk', ...all]) : run('wrk', all)
}

/** Requests per second. Throws when any request fails, as failures are quick. */
export async function measure(url: string, encoding: string, seconds: number): Promise<number> {
  const output = await wrk(seconds, ['-c32', '-H', `Accept-Encoding: ${encoding}`, url])
  const rate = Number(/Requests\/sec:\s+([\d.]+)/.exec(output)?.[1])
  if (!rate || /Non-2xx|Socket errors/.test(output)) throw new Error(`Requests to ${url} failed:\n${output}`)
  return rate
}
