import { mkdir, writeFile } from 'node:fs/promises'
import { dirname } from 'node:path'
import { parseWordPressAddress } from '../../server/settings/wordpress-address'
import type { WpAuth } from '../../shared/client'
import { findIndex } from '../../shared/client/discover'
import { generateTypes } from './generate'

const TIMEOUT_SECONDS = 120

function readBasicAuth(authorization: string): WpAuth {
  const [username = '', ...password] = Buffer.from(authorization.replace('Basic ', ''), 'base64').toString().split(':')
  return { username, password: password.join(':') }
}

/** Writes a module with the types of a site's items, and the `routes` that give a client those types. */
export async function writeTypes(siteUrl: string, outFile: string): Promise<void> {
  const address = parseWordPressAddress(siteUrl)
  if (!address) throw new Error('The site must be a web address, such as https://example.com.')

  const signal = AbortSignal.timeout(TIMEOUT_SECONDS * 1000)
  const auth = address.authorization ? readBasicAuth(address.authorization) : undefined
  // In this context the index has what OPTIONS gives for each route, even those that need an id.
  const { index } = await findIndex(address.url, { auth, signal }, 'help').catch((error: unknown) => {
    throw signal.aborted ? new Error(`${address.url} did not answer in ${TIMEOUT_SECONDS} s. Check that the site is up.`) : error
  })

  const source = generateTypes(index)
  await mkdir(dirname(outFile), { recursive: true })
  await writeFile(outFile, source)
}
