import { getRequestHeader } from 'h3'
import type { H3Event } from 'h3'
import { z } from 'zod'
import type { FormResult } from '../../shared/forms'
import { PLUGIN_NAMESPACE } from '../../shared/rest'
import { Refusal } from '../base/refusal'
import type { Settings } from '../settings/settings'
import { lacksRoute, readAnswer } from '../wordpress/answer'
import type { Answer } from '../wordpress/answer'
import type { Connection } from '../wordpress/connection'
import { signedHeaders } from '../wordpress/signing'
import type { WordPressWatch } from '../wordpress/watch'
import { keepUnlockKey, unlockHeaders, visitorAddress } from './visitor'

export interface CoreFormsOptions {
  connection: Connection
  settings: Settings
  base: string
  purge: (tags: string[]) => Promise<unknown>
  watch: WordPressWatch
}

/** Sends a form's fields to WordPress. Throws a `Refusal` with the message for the visitor. */
export type SubmitForm = (event: H3Event, posted: FormData) => Promise<FormResult>

const text = z.string().default('')
const post = z.coerce.number().int().positive()
const formSchema = z.discriminatedUnion('form', [
  z.object({ form: z.literal('comment'), post, parent: z.coerce.number().int().nonnegative().default(0), name: text, email: text, url: text, content: text }),
  z.object({ form: z.literal('unlock'), post, password: text }),
])

const OWN_NAMES = new Set(formSchema.options.flatMap(option => Object.keys(option.shape)))

const answerSchema = z.object({ code: text, message: text, approved: z.boolean().optional(), link: z.string().nullish(), key: z.string().optional() })

const neededSchema = z.object({ data: z.object({ fields: z.string() }) })

/** Splits what was posted into the form's own fields, and those that plugins have added. One of those may repeat a name. */
function splitFields(posted: FormData): [own: Record<string, unknown>, added: string] {
  const own: Record<string, unknown> = {}
  const added = new URLSearchParams()
  for (const [name, value] of posted) {
    if (OWN_NAMES.has(name) && !(name in own)) own[name] = value
    else if (typeof value === 'string') added.append(name, value)
  }
  return [own, String(added)]
}

/** The forms for a comment and for a post's password. */
export function createCoreForms({ connection, settings, base, purge, watch }: CoreFormsOptions): SubmitForm {
  return async (event, posted) => {
    const [own, added] = splitFields(posted)
    const { data, error } = formSchema.safeParse(own)
    if (error) throw new Refusal(400, 'platen_bad_form', `The field "${String(error.issues[0]?.path[0])}" is missing or malformed.`)

    const address = visitorAddress(event, settings.trustedProxies)
    const { form, ...values } = data
    const route = `/${PLUGIN_NAMESPACE}/${form}`
    function send(fields: string): Promise<Answer> {
      const body = JSON.stringify({ ...values, fields, visitor: { address, agent: getRequestHeader(event, 'user-agent') ?? '' } })
      const headers = { 'content-type': 'application/json', ...unlockHeaders(event), ...signedHeaders(body, settings.secrets) }
      return watch.around(route, async () => readAnswer(route, await connection({ route, query: '', headers, body })))
    }
    const first = await send(added)
    // A site's own form lacks the fields of spam filters. WordPress has stored nothing, and says what they are.
    const needed = first.status === 428 ? neededSchema.safeParse(JSON.parse(first.json)).data : undefined
    const { status, json } = needed ? await send(`${needed.data.fields}&${added.replace(/(?:^|&)platen_layout=[^&]*/g, '')}`) : first

    if (lacksRoute({ status, json })) {
      throw new Refusal(501, 'platen_plugin_missing', `This site cannot ${form === 'unlock' ? 'unlock posts' : 'take comments'}, because its WordPress does not have the Platen plugin.`)
    }
    const answer = answerSchema.parse(JSON.parse(json))
    if (status >= 400) throw new Refusal(status, answer.code, answer.message)
    if (answer.key) keepUnlockKey(event, answer.key, base)
    // The webhook may come after this answer, and the visitor is about to look for their comment.
    if (answer.approved) await purge([`comment:${data.post}`]).catch(() => {})
    return { form, outcome: answer.approved === false ? 'held' : 'done', link: answer.link ?? undefined }
  }
}
