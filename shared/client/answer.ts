import { findJson, isLabelledJson } from '../find-json'
import { WpError } from './error'

function parseJson(text: string, headers: Headers): unknown {
  try {
    return JSON.parse(text)
  }
  catch {
    const found = findJson(text, isLabelledJson(headers))
    return found && JSON.parse(found.json)
  }
}

/** The body of a good answer. Any other becomes a `WpError`. */
export async function readAnswer(response: Response, route: string): Promise<unknown> {
  const text = await response.text().catch((error: unknown) => {
    // An abort has an error of its own.
    throw error instanceof TypeError ? new WpError('platen_unreachable', `The answer for ${route} broke off. Try again.`) : error
  })
  const body = parseJson(text, response.headers)
  const { code, message, data } = (body ?? {}) as Record<string, unknown>
  // Output ahead of the headers costs an error its status, and its type.
  const mayBeError = response.ok && code !== undefined && !isLabelledJson(response.headers)
  const stated = mayBeError && (data as { status?: unknown } | null | undefined)?.status
  const status = typeof stated === 'number' && stated >= 400 ? stated : response.status
  const ok = response.ok && status < 400
  if (ok && (body !== undefined || status === 204)) return body

  if (code !== undefined && typeof message === 'string') throw new WpError(String(code), message, status, data)
  if (status === 413) {
    const advice = 'Send less, or raise the web server\'s limit, such as client_max_body_size.'
    throw new WpError('platen_http_error', `The request to ${route} is larger than the host takes. ${advice}`, status, body)
  }
  throw ok
    ? new WpError('platen_not_json', `The answer for ${route} is not JSON. Check the address, and for a maintenance page or firewall.`, status)
    : new WpError('platen_http_error', `The answer for ${route} has status ${status}, and no error from WordPress. See the web server's log.`, status, body)
}
