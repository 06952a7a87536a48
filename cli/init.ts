import { resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { frontEndAddress } from './addresses'
import { envFile } from './init/env'
import { askForWordPress, findWordPress } from './init/find-wordpress'
import type { Found } from './init/find-wordpress'
import { packPlaten } from './init/own-tarball'
import { describeNextSteps, describeSurvey } from './init/report'
import { siteFiles, TARBALL, templatePath } from './init/site-files'
import { pluginZip } from './plugin-files'
import { requireFree, writeNewFiles } from './support/new-files'

export const help = `Usage: platen init FOLDER [--wordpress URL]

Looks at a WordPress site, and writes a front end for it: a small Nuxt site, .env with a new
secret, and the plugin as platen.zip. It overwrites nothing, and installs nothing.

  --wordpress URL       The site. Without it, a terminal asks
  --front-end URL       The public address that the front end will have
  --relay, --no-relay   Whether carts, logins and forms go on to WordPress. The default is on for a shop
  --nuxt 3|4            The default is 3. Nuxt 4 needs Node 22
  --no-check            Do not look at the site, which may be out of reach from here`

const OPTIONS = {
  'wordpress': { type: 'string' },
  'front-end': { type: 'string' },
  'relay': { type: 'boolean' },
  'no-relay': { type: 'boolean' },
  'nuxt': { type: 'string', default: '3' },
  'no-check': { type: 'boolean' },
} as const

function publicAddress(given: string | undefined): string | undefined {
  const address = frontEndAddress(given)
  if (address && /[?#]|\/\/[^/]*@/.test(address)) throw new Error('--front-end must be a public address, with no password, query or #.')
  return address
}

async function chooseWordPress(given: string | undefined, looks: boolean): Promise<Found> {
  if (given === undefined && process.stdin.isTTY) return askForWordPress(looks)
  if (given === undefined) throw new Error('There is no terminal to ask in. Name the site, as in --wordpress https://example.com.')
  return findWordPress(given, looks).catch((error: Error) => {
    throw new Error(`${error.message}\nNothing was written. Correct --wordpress, or add --no-check if the site is only out of reach.`)
  })
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals: [typed, ...more] } = parseArgs({ args, allowPositionals: true, options: OPTIONS })
  const { nuxt } = values
  if (!typed || more.length > 0) throw new Error(`Name one folder for the new site.\n\n${help}`)
  if (typed.includes('://')) throw new Error(`That is an address. Name a folder first, and the site after --wordpress.\n\n${help}`)
  if (nuxt !== '3' && nuxt !== '4') throw new Error(`--nuxt must be 3 or 4, and not "${nuxt}".`)
  if (values.relay && values['no-relay']) throw new Error('Choose either --relay or --no-relay.')
  const frontEnd = publicAddress(values['front-end'])

  const folder = resolve(typed)
  const files = siteFiles(folder, nuxt)
  await requireFree(folder, [...files.map(({ path }) => path), '.env', 'platen.zip', TARBALL], 'Name a new folder.')

  const { address, survey } = await chooseWordPress(values.wordpress, !values['no-check'])
  const relay = values.relay ?? (!values['no-relay'] && Boolean(survey?.cartRoute))
  if (survey) console.log(`${describeSurvey(survey, relay)}\n`)

  files.push(
    { path: '.env', content: envFile({ wordpress: address, frontEnd, relay }), isPrivate: true },
    { path: 'platen.zip', content: await pluginZip() },
    { path: TARBALL, content: await packPlaten() },
  )
  await writeNewFiles(folder, files)
  console.log(`Wrote into ${folder}:\n${files.map(({ path }) => `  ${path}`).join('\n')}\n`)
  console.log(describeNextSteps({ folder: typed, template: templatePath(nuxt), hasPlugin: Boolean(survey?.hasPlugin), frontEnd }))
  return 0
}
