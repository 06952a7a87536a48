import { join } from 'node:path'
import { loadEnvFile } from '../cli/support/env-file'
import { run } from '../cli/types'
import { root } from './support/paths'

loadEnvFile(join(root, '.env'))

// Here the site's address may also stand alone.
const args = process.argv.slice(2)
process.exit(await run(args.flatMap((arg, at) => arg.startsWith('-') || /^--\w+$/.test(args[at - 1] ?? '') ? arg : ['--wordpress', arg])))
