import { resolve } from 'node:path'
import type { Command } from './command'
import { loadEnvFile } from './support/env-file'

const HELP = `Usage: platen <command> [options]

  init     Make a new site for a WordPress
  eject    Copy a template or a component into the site, to edit it
  plugin   Copy the plugin into a WordPress folder, or zip it
  secret   Make a secret for WordPress and the front end to share
  doctor   Check that edits reach the front end
  parity   Compare every URL with the WordPress theme's
  types    Write TypeScript types for the site's own content and routes

Settings come from the environment, then from .env in the current folder.
"platen <command> --help" lists a command's options.`

// Loaded on demand, because each file is compiled on its first use.
const commands = new Map<string, () => Promise<Command>>([
  ['init', () => import('./init')],
  ['eject', () => import('./eject')],
  ['plugin', () => import('./plugin')],
  ['secret', () => import('./secret')],
  ['doctor', () => import('./doctor')],
  ['parity', () => import('./parity')],
  ['types', () => import('./types')],
])

const isHelp = (arg: string): boolean => arg === '--help' || arg === '-h'

function showHelp(text: string): number {
  console.log(text)
  return 0
}

async function main(name: string, args: string[]): Promise<number> {
  if (isHelp(name)) return showHelp(HELP)
  const command = await commands.get(name)?.()
  if (!command) throw new Error(`"${name}" is not a command.\n\n${HELP}`)
  if (args.some(isHelp)) return showHelp(command.help)

  loadEnvFile(resolve('.env'))
  return command.run(args).catch((error: NodeJS.ErrnoException) => {
    throw String(error.code).startsWith('ERR_PARSE_ARGS') ? new Error(`${error.message}\n\n${command.help}`) : error
  })
}

const [name = '--help', ...args] = process.argv.slice(2)
process.exit(await main(name, args).catch((error: Error) => {
  console.error((process.env.DEBUG && error.stack) || error.message)
  return 1
}))
