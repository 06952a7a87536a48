import type { Survey } from './survey'

/** What the site says must not steer the terminal. */
const printable = (text: string): string => text.replace(/\p{Cc}+/gu, ' ')

export function describeSurvey({ name, url, hasPlugin, languages, cartRoute, refusal }: Survey, relay: boolean): string {
  const relayState = relay ? 'so the relay is on' : 'and it needs the relay, which you have turned off'
  const shop = cartRoute?.startsWith('/wc/') ? 'WooCommerce' : `it has the route ${cartRoute}`
  const lines = refusal
    ? [`It keeps its REST API from visitors: ${refusal}`, 'Let them read the platen/v1 namespace. Nothing else could be seen.']
    : [
        `Platen plugin: ${hasPlugin ? 'installed' : 'not installed yet'}.`,
        languages.length > 0 ? `Languages: ${languages.join(', ')}. They need no setting.` : 'Languages: one.',
        cartRoute ? `Shop: ${shop}, ${relayState}.` : 'Shop: none found.',
      ]
  return [`Found WordPress at ${url}${name && `: “${name}”`}`, ...lines.map(line => `  ${line}`)].map(printable).join('\n')
}

const quoted = (folder: string): string => /^[\w./:@-]+$/.test(folder) ? folder : `'${folder.replaceAll('\'', '\'\\\'\'')}'`

export interface NextSteps {
  /** As it was typed. */
  folder: string
  template: string
  hasPlugin: boolean
  frontEnd: string | undefined
}

export function describeNextSteps({ folder, template, hasPlugin, frontEnd }: NextSteps): string {
  const connect = `On the Platen screen in wp-admin, enter the secret from .env, and the address ${frontEnd ?? 'http://localhost:3000'}.`
  const steps = hasPlugin
    ? [`${connect}\n     If WordPress has a secret already, leave both as they are, and put that secret into .env.`]
    : ['In wp-admin, go to Plugins > Add Plugin > Upload Plugin, upload platen.zip, and activate it.', connect]
  const start = `${folder === '.' ? '' : `cd ${quoted(folder)} && `}npm install && npm run dev`
  return `Next:\n${[...steps, start, `Edit ${template}.`].map((step, at) => `  ${at + 1}. ${step}`).join('\n')}`
}
