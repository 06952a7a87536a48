import { join } from 'node:path'
import { start, stopChildrenOnSignal } from '../cli/support/processes'
import { root } from './support/paths'

stopChildrenOnSignal(130)

const given = process.argv.slice(2)
// `long` does not fit into CI, `package` installs Nuxt twice from the registry, and `release` needs git history, so they run only when asked for.
// Vitest runs a project that matches any one filter, so two negations would leave out neither.
const projects = given.some(arg => arg.startsWith('--project')) ? [] : ['unit', 'nuxt', 'site'].map(name => `--project=${name}`)
const args = [join(root, 'node_modules/vitest/vitest.mjs'), 'run', ...projects, ...given]
process.exit(await start(process.execPath, args, { cwd: root, stdio: ['ignore', 'inherit', 'inherit'] }).exited)
