import { join } from 'node:path'
import { root } from './support/paths'
import { start, stopChildrenOnSignal } from './support/processes'

stopChildrenOnSignal(130)

const given = process.argv.slice(2)
// The package's tests install Nuxt twice from the registry, so they run only when asked for.
const projects = given.some(arg => arg.startsWith('--project')) ? [] : ['--project=!package']
const args = [join(root, 'node_modules/vitest/vitest.mjs'), 'run', ...projects, ...given]
process.exit(await start(process.execPath, args, { cwd: root, stdio: ['ignore', 'inherit', 'inherit'] }).exited)
