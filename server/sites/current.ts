import { createContext } from '../base/context'
import type { Site } from './table'

const context = createContext<Site>()

/** The site of the request in hand, where there are several. */
export const currentSite = context.get

/** Runs work for one site. The requests that it makes to this process are that site's too. */
export const inSite = <T>(site: Site | undefined, work: () => Promise<T>): Promise<T> => site ? context.run(site, work) : work()
