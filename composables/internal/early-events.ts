/** An event, and the state that it left its field in. */
export type EarlyEvent = [event: Event, value: string | undefined, checked: boolean | undefined]

/** A page that starts late has this list until the app has started. server/pages/late-start.ts fills it. */
export const early = globalThis as { __platenEarly?: EarlyEvent[] }
