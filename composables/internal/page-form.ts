import type { Ref } from 'vue'
import type { FormResult } from '../../shared/forms'
import { localLink } from '../../shared/links'
import { toText } from '../../shared/text'
import { megabytesOf, VERCEL_MAX_MB } from '../../shared/upload-limit'
import { useWpSiteStore } from '../../stores/site'

export interface PageForm {
  result: Ref<FormResult | undefined>
  /** Why the form was refused, as text. */
  error: Readonly<Ref<string>>
  isSending: Ref<boolean>
  submit: (event: SubmitEvent) => Promise<void>
}

/** Where a form that has gone through leads: to the new comment, or to the page itself. */
export function destinationOf({ link }: FormResult, path: string): string {
  const { site } = useWpSiteStore()
  const local = link && site ? localLink(link, site.addresses) : path
  // A plugin that has one post in every language makes the link in the default one.
  const folder = site?.languages?.find(({ isCurrent }) => isCurrent)?.home.replace(/\/$/, '') ?? ''
  return path.startsWith(folder + local.split(/[#?]|comment-page-/)[0]) ? folder + local : local
}

/** A form that posts to its own page, with or without JavaScript. */
export function usePageForm(form: FormResult['form'], id?: number): PageForm {
  const [nuxtApp, router] = [useNuxtApp(), useRouter()]
  const t = useWpText()
  const posted = useState<FormResult | undefined>('wp-form', () => useRequestEvent()?.context.wpForm)
  const result = ref((import.meta.server || nuxtApp.isHydrating) && posted.value?.form === form && posted.value.id === id ? posted.value : undefined)
  const isSending = ref(false)

  async function readResult(response: Response, sent: FormData): Promise<Partial<FormResult>> {
    if (response.status !== 413) return response.json()
    const text = await response.text()
    if (/^\{\s*"(?:form|code)"/.test(text)) return JSON.parse(text)
    // The host's own page. Only Vercel's limit is known.
    const message = text.includes('FUNCTION_PAYLOAD_TOO_LARGE')
      ? t('This is too large to send. The files may be {size} MB in all.', { size: VERCEL_MAX_MB })
      : t('This is too large to send. The server takes less than {size} MB.', { size: megabytesOf(sent) })
    return { message }
  }

  async function submit(event: SubmitEvent): Promise<void> {
    event.preventDefault()
    if (isSending.value) return
    const element = event.target as HTMLFormElement
    const data = new FormData(element)
    const body = element.enctype === 'multipart/form-data' ? data : new URLSearchParams([...data] as [string, string][])
    isSending.value = true
    const answer = await fetch(location.href, { method: 'POST', body, headers: { accept: 'application/json' } })
      .then(response => readResult(response, data))
      .catch((): Partial<FormResult> => ({ message: t('This could not be sent. Check your connection and try again.') }))
    result.value = { form, outcome: 'refused', ...answer }

    if (answer.outcome === 'done') {
      await nuxtApp.runWithContext(async () => {
        await refreshNuxtData()
        if (answer.link) await navigateTo(destinationOf(result.value!, router.currentRoute.value.path), { replace: true })
      })
    }
    isSending.value = false
  }

  return { result, isSending, submit, error: computed(() => result.value?.outcome === 'refused' ? t(toText(result.value.message ?? '')) : '') }
}
