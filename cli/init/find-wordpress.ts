import { createInterface } from 'node:readline'
import { Outage } from '../../server/base/outage'
import { parseWebAddress, parseWordPressAddress } from '../../server/settings/wordpress-address'
import { surveySite } from './survey'
import type { Survey } from './survey'

export interface Found {
  /** For NUXT_WORDPRESS_URL, with any user and password. */
  address: string
  survey: Survey | undefined
}

/** The server's messages name settings, which this command has yet to write. */
function explain(error: unknown): string {
  if (!(error instanceof Outage)) return (error as Error).message
  return `${error.message} ${error.detail}`.replace(/ (?:Check|See) NUXT_\w+\./, '').replace(/NUXT_WORDPRESS_URL/g, 'the address')
}

/** Reads an address as it was typed or pasted, and unless told not to, looks at the site. */
export async function findWordPress(typed: string, looks: boolean): Promise<Found> {
  const text = typed.trim().replace(/^["'<“‘](.*)["'>”’]$/, '$1').trim()
  const address = parseWordPressAddress(text)
  if (!address) throw new Error('That is not the address of a WordPress site, such as https://example.com.')

  const survey = looks
    ? await surveySite(address).catch((error: unknown) => Promise.reject(new Error(`No WordPress was found at ${address.url}. ${explain(error)}`)))
    : undefined
  const { username, password } = parseWebAddress(text)!
  const login = username && `${username}:${password}@`
  return { address: (survey?.url ?? address.url).replace('//', () => `//${login}`), survey }
}

/** Asks until an answer will do. */
export async function askForWordPress(looks: boolean): Promise<Found> {
  const terminal = createInterface({ input: process.stdin, output: process.stdout, prompt: 'The address of your WordPress site: ' })
  terminal.on('SIGINT', () => process.exit(130))
  try {
    terminal.prompt()
    for await (const line of terminal) {
      const found = await findWordPress(line, looks).catch((error: Error) => console.error(error.message))
      if (found) return found
      terminal.prompt()
    }
    throw new Error('\nNo address was given, so nothing was written.')
  }
  finally {
    terminal.close()
  }
}
