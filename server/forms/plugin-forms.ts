import { z } from 'zod'
import { FIELD_PREFIX, FORM_PROVIDERS } from '../../shared/forms'
import type { FormProvider, WpForm, WpFormField } from '../../shared/forms'
import { keepTracking, pagePath } from '../../shared/page-path'
import { MEGABYTE, VERCEL_MAX_MB } from '../../shared/upload-limit'
import type { Gate, Priority } from '../base/gate'
import { isOnVercel } from '../base/host'
import type { Log } from '../base/log'
import { Outage } from '../base/outage'
import { Refusal } from '../base/refusal'
import type { Entry, Lookup } from '../cache/entry'
import { prepareResponse } from '../cache/response'
import type { CachedResponse } from '../cache/response'
import { currentSources } from '../cache/sources'
import type { CacheView } from '../cache/view'
import type { Settings } from '../settings/settings'
import { readAnswer } from '../wordpress/answer'
import type { Connection } from '../wordpress/connection'
import { jsonHeaders } from '../wordpress/rest-source'
import { BadKey, noSuchForm } from './adapters/adapter'
import type { FormAdapter, Input, Send } from './adapters/adapter'
import { contactForm7 } from './adapters/contact-form-7'
import { gravityForms } from './adapters/gravity-forms'
import type { SubmitForm } from './core-forms'
import type { SendWrite } from './writes'

export interface PluginFormsOptions {
  cache: CacheView<CachedResponse>
  connection: Connection
  gate: Gate
  sendWrite: SendWrite
  settings: Settings
  log: Log
}

export interface PluginForms {
  /** A form's definition as JSON, through the cache. The render in progress, if any, gets its tag. */
  read: (provider: unknown, id: unknown) => Promise<Lookup<CachedResponse>>
  submit: SubmitForm
}

const ADAPTERS: Record<FormProvider, FormAdapter> = { 'contact-form-7': contactForm7, 'gravity-forms': gravityForms }

/** No webhook says that a key has been put right. */
const BAD_KEY_MS = 60_000

const addressSchema = z.tuple([z.enum(FORM_PROVIDERS), z.string().regex(/^[1-9]\d{0,14}$/).transform(Number)])

function parseAddress(provider: unknown, id: unknown): [FormProvider, number] {
  const { data } = addressSchema.safeParse([provider, id])
  if (!data) throw noSuchForm()
  return data
}

/** Only what the form asks for goes on, so nobody can add a parameter that the plugin takes as an order. */
function inputsOf(fields: WpFormField[], posted: FormData): Input[] {
  return fields.flatMap((field): Input[] => {
    if (field.type === 'group' || field.type === 'note') return inputsOf(field.fields ?? [], posted)
    const names = new Set(field.options?.length ? field.options.map(option => option.name ?? field.name) : [field.name])
    // A browser sends a nameless file for an empty file input.
    const fits = (value: string | File): boolean => field.type === 'file' ? typeof value !== 'string' && value.name !== '' : typeof value === 'string'
    return [...names].map(name => ({ field, name, values: posted.getAll(FIELD_PREFIX + name).filter(fits) }))
  })
}

/** A host refuses a large request before Platen sees it, so the form has to know the limit beforehand. */
function withUploadLimit(form: WpForm, { maxUploadBytes }: Settings): WpForm {
  if (!form.fields.some(({ type }) => type === 'file')) return form
  const megabytes = Math.min(maxUploadBytes / MEGABYTE, isOnVercel ? VERCEL_MAX_MB : Infinity)
  return { ...form, maxUploadMb: Number(megabytes.toFixed(2)) }
}

/** The forms of Contact Form 7 and Gravity Forms. */
export function createPluginForms({ cache, connection, gate, sendWrite, settings, log }: PluginFormsOptions): PluginForms {
  function report(error: unknown): never {
    if (error instanceof Outage) {
      log.throttled('form', `${error.message} ${error.detail}`, `form ${error.message}`)
    }
    else if (error instanceof Refusal && error.status === 413) {
      const advice = 'Raise its web server\'s limit, such as client_max_body_size, and PHP\'s post_max_size, or lower NUXT_FORMS_MAX_UPLOAD_MB.'
      log.throttled('form_too_large', `WordPress's host refused a form: “${error.message}” ${advice}`)
    }
    throw error
  }

  async function fill(provider: FormProvider, id: number, priority?: Priority): Promise<Entry<CachedResponse>> {
    const tags = [`form:${provider}-${id}`]
    let [lifetimeMs, isShared] = [settings.maxAgeMs, true]
    let expiresAt: number | undefined
    const send: Send = async (call) => {
      const askedAt = Date.now()
      const answer = await gate.run(async () => readAnswer(call.route, await connection({ ...call, query: '' })), priority)
      // A form's options may be made from posts. An answer to a key is always private, but its fields are not.
      if (!call.authorization) {
        tags.push(...answer.tags ?? [])
        isShared &&= !answer.isPrivate
        if (answer.lifetimeMs !== undefined) expiresAt = Math.min(expiresAt ?? Infinity, askedAt + answer.lifetimeMs)
      }
      return answer
    }
    const form = await ADAPTERS[provider].define(id, send, settings).catch(report).catch((error: unknown) => {
      if (!(error instanceof BadKey)) throw error
      lifetimeMs = Math.min(lifetimeMs, BAD_KEY_MS)
    })
    const { status, code, message } = noSuchForm()
    const json = JSON.stringify(form ? withUploadLimit(form, settings) : { code, message, data: { status } })
    const value = await prepareResponse(form ? 200 : status, jsonHeaders(isShared), Buffer.from(json))
    const freshUntil = Math.min(Date.now() + lifetimeMs, expiresAt ?? Infinity)
    return { value, bytes: value.bytes, tags: [...new Set(tags)], freshUntil, expiresAt, reuse: isShared ? 'store' : 'none' }
  }

  const read: PluginForms['read'] = async (...address) => {
    const [provider, id] = parseAddress(...address)
    const sources = currentSources()
    try {
      const lookup = await cache.fetch(`form:${provider}/${id}`, () => fill(provider, id, sources?.priority), { awaitRefresh: sources?.inBackground })
      sources?.entries.push(lookup.entry)
      return lookup
    }
    catch (error) {
      if (sources) sources.failed = true
      throw error
    }
  }

  return {
    read,
    async submit(event, posted) {
      const [provider, id] = parseAddress(posted.get('form'), posted.get('id'))
      const { status, body } = (await read(provider, String(id))).entry.value.identity
      if (status !== 200) throw noSuchForm()
      const { fields } = JSON.parse(body.toString()) as WpForm
      // An entry's address tells its reader which campaign the visitor came from.
      const page = keepTracking(pagePath(event.path), event.path)
      const result = await ADAPTERS[provider].submit(id, inputsOf(fields, posted), call => sendWrite(event, call), page).catch(report)
      return { form: provider, id, ...result }
    },
  }
}
