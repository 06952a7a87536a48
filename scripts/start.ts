import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { loadEnvFile } from '../cli/support/env-file'
import { start, stopChildrenOnSignal } from '../cli/support/processes'
import { root } from './support/paths'

const entry = join(root, '.output/server/index.mjs')
if (!existsSync(entry)) throw new Error('There is no build yet. Run "npm run build" first.')

stopChildrenOnSignal(0)
loadEnvFile(join(root, '.env'))
process.exit(await start(process.execPath, [entry], { stdio: ['ignore', 'inherit', 'inherit'] }).exited)
