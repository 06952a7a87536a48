import { buildFrontEnd } from './support/build'
import { startFrontEnd } from './support/front-end'
import { LOOPBACK } from './support/ports'
import { stopChildrenOnSignal } from './support/processes'
import { step } from './support/progress'
import { printAddresses, readLocalOptions, startLocalSite } from './wordpress/local-site'

stopChildrenOnSignal(0)

const options = await readLocalOptions()
const url = `http://${LOOPBACK}:${options.port}`
const wordpress = await startLocalSite(options, url)
const entry = await buildFrontEnd()
const settings = { NUXT_WORDPRESS_URL: wordpress.url, NUXT_WORDPRESS_SECRET: wordpress.secret, NUXT_PUBLIC_SITE_URL: url }
const frontEnd = await step('Starting the front end', () => startFrontEnd(entry, settings, options.port))
printAddresses(wordpress, url)

throw new Error(await Promise.race([
  wordpress.exited.then(() => `PHP has stopped:\n${wordpress.output().slice(-2000)}`),
  frontEnd.exited.then(() => `The front end has stopped:\n${frontEnd.output().slice(-2000)}`),
]))
