import { startFrontEnd } from '../cli/support/front-end'
import { LOOPBACK } from '../cli/support/ports'
import { stopChildrenOnSignal } from '../cli/support/processes'
import { step } from '../cli/support/progress'
import { buildFrontEnd } from './support/build'
import { printAddresses, readLocalOptions, startLocalSite } from './wordpress/local-site'

stopChildrenOnSignal(0)

const options = await readLocalOptions()
const url = `http://${LOOPBACK}:${options.port}`
const wordpress = await startLocalSite(options, url)
const entry = await buildFrontEnd()
const settings = { NUXT_WORDPRESS_URL: wordpress.url, NUXT_WORDPRESS_SECRET: wordpress.secret, NUXT_PUBLIC_SITE_URL: url, NUXT_IMAGES: 'true' }
const frontEnd = await step('Starting the front end', () => startFrontEnd(entry, settings, options.port))
printAddresses(wordpress, url)

throw new Error(await Promise.race([
  wordpress.exited.then(() => `PHP has stopped:\n${wordpress.output().slice(-2000)}`),
  frontEnd.exited.then(() => `The front end has stopped:\n${frontEnd.output().slice(-2000)}`),
]))
