import { fileURLToPath } from 'node:url'

/** The folder of the copy of Platen that is running. */
export const packageRoot = fileURLToPath(new URL('../..', import.meta.url))
