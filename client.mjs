// `nuxt-platen/client` for plain Node, which runs no TypeScript from node_modules.
import { createJiti } from 'jiti'

/** @type {typeof import('./shared/client/index')} */
const client = await createJiti(import.meta.url).import('./shared/client/index.ts')

export const { createClient, discover, readIndex, WpError } = client
