/** Runs `work` under a line that counts the seconds, so that a slow step never looks stuck. */
export async function step<T>(label: string, work: () => Promise<T>): Promise<T> {
  const started = Date.now()
  const seconds = (): string => `${Math.round((Date.now() - started) / 1000)} s`
  const live = process.stdout.isTTY
  const show = (line: string, last = false): void => {
    process.stdout.write(live ? `\r\x1B[K${line}${last ? '\n' : ''}` : `${line}\n`)
  }

  show(`… ${label}`)
  const timer = setInterval(() => show(`… ${label} (${seconds()})`), live ? 1000 : 10_000)
  try {
    const result = await work()
    show(`✓ ${label} (${seconds()})`, true)
    return result
  }
  catch (error) {
    show(`✗ ${label}`, true)
    throw error
  }
  finally {
    clearInterval(timer)
  }
}
