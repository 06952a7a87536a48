/** What came of a form that was posted to a page. */
export interface FormResult {
  form: 'comment' | 'unlock'
  /** A comment that is `held` awaits moderation. */
  outcome: 'done' | 'held' | 'refused'
  /** Why it was refused, as HTML. */
  message?: string
  /** Where the new comment is, as WordPress's URL. */
  link?: string
  /** What a refused form held, so that nothing typed is lost. */
  values?: Record<string, string>
}

declare module 'h3' {
  interface H3EventContext {
    /** Set by the server, for the page that shows the form again. */
    wpForm?: FormResult
    /** Set by a page, to be sent in place of its HTML. */
    wpDocument?: { type: string, body: string }
  }
}
