import { z } from 'zod'
import { PLUGIN_NAMESPACE } from '../../shared/rest'
import { Outage } from '../base/outage'
import { Refusal } from '../base/refusal'
import { quote, readAnswer } from './answer'
import type { Connection } from './connection'
import { signedHeaders } from './signing'

const errorSchema = z.object({ code: z.string(), message: z.string() })

/** Posts a signed message to one of the plugin's routes. Throws an `Outage`, or a `Refusal` with WordPress's error. */
export async function signedCall<T>(connection: Connection, secrets: string[], name: string, message: object, schema: z.ZodType<T>): Promise<T> {
  const route = `/${PLUGIN_NAMESPACE}/${name}`
  const body = JSON.stringify(message)
  const { status, json } = readAnswer(route, await connection({ route, query: '', body, headers: { 'content-type': 'application/json', ...signedHeaders(body, secrets) } }))
  const value: unknown = json && JSON.parse(json)

  const error = status >= 400 && errorSchema.safeParse(value).data
  if (error && (status < 500 || error.code.startsWith('platen_'))) throw new Refusal(status, error.code, error.message)
  const { data } = schema.safeParse(value)
  if (status >= 400 || data === undefined) throw new Outage(status >= 400 ? `answered ${status}` : 'sent an unknown answer', `${quote(json)}. See its PHP error log.`)
  return data
}
