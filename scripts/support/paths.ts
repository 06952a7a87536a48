import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('../..', import.meta.url))

/** Everything that the scripts download, build or keep. It is ignored by git and safe to delete. */
export const workDir = join(root, '.platen')
