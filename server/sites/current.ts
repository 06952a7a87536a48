import { AsyncLocalStorage } from 'node:async_hooks'
import type { Site } from './table'

// It stays enabled once it is used, as a site's own code may go on after its response, and must not then reach the main site.
const storage = new AsyncLocalStorage<Site>()

/** The site of the request in hand, where there are several. */
export const currentSite = (): Site | undefined => storage.getStore()

/** Runs work for one site. The requests that it makes to this process are that site's too. */
export const inSite = <T>(site: Site | undefined, work: () => Promise<T>): Promise<T> => site ? storage.run(site, work) : work()
