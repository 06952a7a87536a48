import { rootCause } from '../base/root-cause'
import type { CdnSettings } from '../settings/cdn'

export interface PurgeApi {
  /** The provider, as error messages call it. */
  name: string
  /** Its word for what `CdnSettings.id` names. */
  idName: string
  origin: string
  request: (purge: { token: string, id: string, tags: readonly string[] }) => { path: string, headers: Record<string, string>, body: object }
}

interface Answer {
  success?: unknown
  errors?: { message?: unknown }[]
  error?: { message?: unknown }
  message?: unknown
  msg?: unknown
}

const MAX_QUOTED = 200

/** What a body says, wherever the provider puts it, and whether that is a success. */
function readAnswer(text: string): { isSuccess: boolean, said: string } {
  try {
    const { success, errors, error, message, msg }: Answer = JSON.parse(text)
    const said = errors?.[0]?.message ?? error?.message ?? message ?? msg
    return { isSuccess: success !== false, said: typeof said === 'string' ? said : text }
  }
  catch {
    // A proxy's login page says 200 to anything.
    return { isSuccess: !text.trimStart().startsWith('<'), said: text }
  }
}

function nextStep({ status, headers }: Response, idName: string): string {
  if (status === 401 || status === 403) return `Check that the token is valid, and may purge this ${idName}.`
  if (status === 404) return `Check the ${idName}'s id.`
  if (status !== 429) return ''
  const wait = Number(headers.get('retry-after'))
  return `Its rate limit is reached${wait > 0 ? ` for ${wait} s` : ''}.`
}

/** Sends a purge and reads its answer. Throws when there is none. */
export async function sendPurge(name: string, url: string, init: RequestInit & { signal: AbortSignal, headers: Record<string, string> }): Promise<{ response: Response, text: string }> {
  try {
    // A redirect would turn the purge into a GET, and could take the token elsewhere.
    const response = await fetch(url, { ...init, redirect: 'manual', headers: { ...init.headers, 'user-agent': 'Platen' } })
    return { response, text: await response.text() }
  }
  catch (error) {
    throw new Error(init.signal.aborted ? `${name} did not answer a purge in time.` : `${name} cannot be reached: ${rootCause(error)}.`)
  }
}

/** Makes the `purge` of a provider whose API takes one POST of JSON. Throws at once when a setting is missing. */
export function createApiPurge({ name, idName, origin, request }: PurgeApi, { token, id, url = origin }: CdnSettings) {
  if (!token) throw new Error(`${name} needs an API token to purge.`)
  // fetch() would refuse such a header with an error that quotes it.
  if (!/^[!-~]+$/.test(token)) throw new Error(`${name}'s API token has a space or a character outside ASCII. Copy it again.`)
  if (!id) throw new Error(`${name} needs the ${idName}'s id to purge.`)
  const base = (url || origin).replace(/\/+$/, '')
  const quote = (text: string): string => text.replaceAll(token, '[hidden]').replace(/\s+/g, ' ').trim().slice(0, MAX_QUOTED)

  return async (tags: readonly string[], signal: AbortSignal): Promise<void> => {
    if (tags.length === 0) return
    const { path, headers, body } = request({ token, id, tags })
    const { response, text } = await sendPurge(name, base + path, {
      signal,
      method: 'POST',
      headers: { ...headers, 'accept': 'application/json', 'content-type': 'application/json' },
      body: JSON.stringify(body),
    })

    const { isSuccess, said } = readAnswer(text)
    if (response.ok && isSuccess) return
    throw new Error(`${name} refused a purge with status ${response.status}${said && ` (${quote(said)})`}. ${nextStep(response, idName)}`.trim())
  }
}
