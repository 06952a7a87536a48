import { join } from 'node:path'
import { run } from '../cli/doctor'
import { loadEnvFile } from '../cli/support/env-file'
import { root } from './support/paths'

loadEnvFile(join(root, '.env'))
process.exit(await run(process.argv.slice(2)))
