import { run, start } from '../support/processes'

export async function requireWrk(): Promise<void> {
  const wrk = start('wrk', ['--version'])
  await wrk.exited
  // A load generator in Node would be slower than the servers, and would measure itself.
  if (!wrk.output().includes('Usage')) throw new Error('The benchmark needs wrk. Install it with "apt-get install wrk" or "brew install wrk".')
}

/** Requests per second. Throws when any request fails, as failures are quick. */
export async function measure(url: string, encoding: string, seconds: number): Promise<number> {
  const output = await run('wrk', ['-t1', '-c32', `-d${seconds}s`, '-H', `Accept-Encoding: ${encoding}`, url])
  const rate = Number(/Requests\/sec:\s+([\d.]+)/.exec(output)?.[1])
  if (!rate || /Non-2xx|Socket errors/.test(output)) throw new Error(`Requests to ${url} failed:\n${output}`)
  return rate
}
