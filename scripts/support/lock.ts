import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0)
  }
  catch {
    return false
  }
}

/** Claims a site's folder until this process ends. A second server would rewrite its settings. */
export function lockSite(dir: string): void {
  const file = `${dir}.pid`
  const owner = existsSync(file) ? Number(readFileSync(file, 'utf8')) : 0
  if (isRunning(owner)) throw new Error(`Process ${owner} is already running this site. Stop it first, or delete ${file} if that is wrong.`)

  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(file, String(process.pid))
  process.on('exit', () => rmSync(file, { force: true }))
}
