import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { readSettings } from '../server/settings/settings'
import { parseWebAddress } from '../server/settings/wordpress-address'
import { examine } from './doctor/checks'
import type { Finding } from './doctor/checks'
import { loadEnvFile } from './support/env-file'
import { root } from './support/paths'

loadEnvFile(join(root, '.env'))

const given = parseArgs({ options: { 'front-end': { type: 'string' } } }).values['front-end']
const frontEnd = given === undefined ? undefined : parseWebAddress(given)
if (given !== undefined && !frontEnd) throw new Error('--front-end must be an address, such as http://127.0.0.1:3000.')

let problems = 0
function report({ level, subject, detail }: Finding): void {
  if (level === 'problem') problems++
  console.log(`${{ ok: '✓', warning: '!', problem: '✗' }[level]} ${subject}${detail ? `\n${detail.replace(/^/gm, '    ')}` : ''}`)
}

try {
  const settings = readSettings(process.env)
  report({ level: 'ok', subject: 'The settings are well-formed' })
  await examine(settings, frontEnd?.href.replace(/\/$/, ''), report)
}
catch (error) {
  report({ level: 'problem', subject: 'The settings are well-formed', detail: `${(error as Error).message}\nSet them in the environment or in .env.` })
}
console.log(problems > 0 ? `\n${problems} to fix.` : '\nEdits reach the front end.')
process.exit(problems > 0 ? 1 : 0)
