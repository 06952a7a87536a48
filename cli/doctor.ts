import { parseArgs } from 'node:util'
import { examine } from './doctor/checks'
import type { Finding } from './doctor/checks'
import { readSettings } from '../server/settings/settings'
import { shortSecretWarning } from '../server/settings/short-secret'
import { frontEndAddress, wordpressAddress } from './addresses'

export const help = `Usage: platen doctor [--front-end URL] [--wordpress URL]

Follows an edit's way from WordPress to the running front end, and names what to fix.
It purges nothing, and exits with 1 when it finds a problem.

  --front-end URL   The default is NUXT_PUBLIC_SITE_URL, or else the address that WordPress has
  --wordpress URL   Another site of the network that NUXT_WORDPRESS_URL is the main site of`

export async function run(args: string[]): Promise<number> {
  const { values } = parseArgs({ args, options: { 'front-end': { type: 'string' }, 'wordpress': { type: 'string' } } })
  const frontEnd = frontEndAddress(values['front-end'])
  const otherSite = values.wordpress === undefined ? undefined : wordpressAddress(values.wordpress)

  let problems = 0
  function report({ level, subject, detail }: Finding): void {
    if (level === 'problem') problems++
    console.log(`${{ ok: '✓', warning: '!', problem: '✗' }[level]} ${subject}${detail ? `\n${detail.replace(/^/gm, '    ')}` : ''}`)
  }

  try {
    const settings = readSettings(process.env)
    report({ level: 'ok', subject: 'The settings are well-formed' })
    const shortSecret = shortSecretWarning(settings.secrets)
    if (shortSecret) report({ level: 'warning', subject: 'The secret is short', detail: shortSecret })
    await examine(settings, frontEnd, report, otherSite)
  }
  catch (error) {
    report({ level: 'problem', subject: 'The settings are well-formed', detail: `${(error as Error).message}\nSet them in the environment or in .env.` })
  }
  console.log(problems > 0 ? `\n${problems} to fix.` : '\nEdits reach the front end.')
  return problems > 0 ? 1 : 0
}
