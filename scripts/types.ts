import { join } from 'node:path'
import { loadEnvFile } from '../cli/support/env-file'
import { run } from '../cli/types'
import { root } from './support/paths'

loadEnvFile(join(root, '.env'))
process.exit(await run(process.argv.slice(2), { allowPositionals: true }))
