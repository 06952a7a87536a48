import type { Log } from '../base/log'
import { waitUntil } from '../base/vercel-context'
import type { WordPressAddress } from '../settings/wordpress-address'
import { senderFor } from './other-host'

/** WordPress goes on with its jobs when the caller leaves. */
const WAIT_MS = 60_000

/** Returns a function that requests wp-cron.php, as a system's cron would, unless it is doing so already. */
export function createCronTrigger(address: WordPressAddress, log: Log): (folder?: string) => void {
  const { url, authorization } = address
  let running: Promise<void> | undefined

  async function request(folder = ''): Promise<void> {
    const headers = { 'user-agent': 'Platen', ...authorization && { authorization } }
    const response = await senderFor(address)(`${url}${folder}/wp-cron.php?_platen=${Date.now()}`, { headers, signal: AbortSignal.timeout(WAIT_MS) })
    await response.body?.cancel()
    if (!response.ok) log.throttled('cron', `wp-cron.php answered ${response.status}, so scheduled posts and retries may be late. Let the front end reach it.`)
  }

  // An outage shows at the next catch-up.
  return folder => waitUntil(running ??= request(folder).catch(() => {}).finally(() => (running = undefined)))
}
