import { delimiter } from 'node:path'
import { root } from '../../../scripts/support/paths'
import { LOOPBACK } from '../../../cli/support/ports'
import { run, start } from '../../../cli/support/processes'

/** What npm and Vitest add, or a developer has set for the repository. Nuxt builds differently under some. */
const NOT_INHERITED = /^(?:NUXT_|NITRO_|VITE|npm_(?!config_)|npm_config_local_prefix$|(?:NODE_ENV|NODE_PATH|INIT_CWD|TEST|MODE|DEV|PROD|SSR|BASE_URL)$)/

/** Runs commands in a folder as a new terminal would, with the `node` of `nodeFolder`. */
export function createShell(cwd, nodeFolder) {
  const base = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name))),
    PATH: [nodeFolder, ...process.env.PATH.split(delimiter).filter(folder => !folder.startsWith(root))].join(delimiter),
    HOST: LOOPBACK,
    NUXT_TELEMETRY_DISABLED: '1',
    npm_config_audit: 'false',
    npm_config_fund: 'false',
    npm_config_update_notifier: 'false',
    // A command that the site lacks must fail, where npx would fetch a package of that name.
    npm_config_yes: 'false',
  }
  const shell = {
    start: ([command, ...args], env = {}) => start(command, args, { cwd, env: { ...base, ...env } }),
    /** Throws when the command fails. */
    run: ([command, ...args], env = {}) => run(command, args, { cwd, env: { ...base, ...env } }),
    async attempt(words, env = {}) {
      const child = shell.start(words, env)
      return { code: await child.exited, output: child.output() }
    },
  }
  return shell
}
