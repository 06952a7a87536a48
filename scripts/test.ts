import { join } from 'node:path'
import { root } from './support/paths'
import { start, stopChildrenOnSignal } from './support/processes'

stopChildrenOnSignal(130)

const args = [join(root, 'node_modules/vitest/vitest.mjs'), 'run', ...process.argv.slice(2)]
process.exit(await start(process.execPath, args, { cwd: root, stdio: ['ignore', 'inherit', 'inherit'] }).exited)
