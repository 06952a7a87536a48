// Which of a visitor's cookies make a page their own. Any other cookie changes nothing.

/** Lists the cookies that WordPress has set through the relay, so that those of other scripts can be told from them. */
const SESSION_COOKIE = 'platen-session'

const SESSION_SECONDS = 30 * 24 * 60 * 60
const MAX_NAMES = 20

/** What plugins set from PHP, and no page depends on. */
const IDLE = /visit|view|analytic|track|consent|cookie|gdpr|lang|^_(?:ga|fb|pk)|^wp-settings/i

const pairsOf = (header = ''): [name: string, value: string][] => header.split(';').map(pair => pair.trim().split('=', 2) as [string, string])

/** Whether a request's Cookie header has WordPress's login. */
export const isMember = (header: string | undefined): boolean => Boolean(header?.includes('wordpress_logged_in_')) && /(?:^|;\s*)wordpress_logged_in_\w+=[^;]/.test(header!)

function sessionNames(header: string | undefined): string[] {
  const pairs = header?.includes(SESSION_COOKIE) ? pairsOf(header) : []
  const listed = pairs.find(([name]) => name === SESSION_COOKIE)?.[1]?.split('|') ?? []
  return pairs.map(([name]) => name).filter(name => listed.includes(name))
}

/** Whether it has a cookie of WordPress's that counts, such as a cart's or a gate's. */
export const hasSession = (header: string | undefined): boolean => sessionNames(header).length > 0

/** A Cookie header without the front end's own. */
export const cookiesForWordPress = (header = ''): string => header.split(/;\s*/).filter(pair => !pair.startsWith('platen-')).join('; ')

function isRemoval(line: string): boolean {
  const maxAge = /;\s*max-age=(-?\d+)/i.exec(line)?.[1]
  return maxAge ? Number(maxAge) <= 0 : Date.parse(/;\s*expires=([^;]+)/i.exec(line)?.[1] ?? '') <= Date.now()
}

/** WordPress's Set-Cookie lines as they hold on the front end's host, and one for the list of them. */
export function cookiesForVisitor(lines: string[], header: string | undefined, path: string, isSecure: boolean): string[] {
  const before = sessionNames(header)
  const names = new Set(before)
  const given = lines.filter(line => !line.startsWith('platen-')).map((line) => {
    const name = line.split('=', 1)[0]!.trim()
    if (isRemoval(line)) names.delete(name)
    else if (!IDLE.test(name) || /cart|sess|auth|pass/i.test(name)) names.add(name)
    return `${line.replace(/;\s*(?:domain|path)=[^;]*/gi, '')}; Path=${path}${isSecure && !/;\s*secure\s*(?:;|$)/i.test(line) ? '; Secure' : ''}`
  })
  const list = [...names].slice(-MAX_NAMES).join('|')
  if (given.length === 0 || (!list && before.length === 0)) return given
  return [...given, `${SESSION_COOKIE}=${list}; Max-Age=${list ? SESSION_SECONDS : 0}; Path=${path}; HttpOnly; SameSite=Lax${isSecure ? '; Secure' : ''}`]
}
