// Nuxt's payload format numbers every value, and the numbers compress badly. Plain JSON compresses a third smaller.
import type { ServedText } from './text'

/** The data as JSON, and the texts that were left out of it, as JSON too. */
export type Packed = [data: string, served: string]

/** Starts the number of a text that was left out. A string that starts so by itself gets a second one. */
const SIGN = '~'

function survivesJson(value: unknown): boolean {
  if (typeof value === 'object') return value === null || Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype
  return typeof value === 'number' ? Number.isFinite(value) : ['string', 'boolean', 'undefined'].includes(typeof value)
}

/** Packs data, less the texts that `describe` finds in the page. Data that JSON would alter is not packed. */
export function pack(data: object, describe: (text: string) => ServedText | undefined): Packed | undefined {
  const served: ServedText[] = []
  let isPlain = true
  const json = JSON.stringify(data, function (this: Record<string, unknown>, key, value: unknown) {
    // By now, `value` has been through its own `toJSON`.
    isPlain &&= survivesJson(this[key])
    if (!isPlain) return undefined
    if (typeof value !== 'string') return value
    const text = describe(value)
    if (text) return SIGN + (served.includes(text) ? served.indexOf(text) : served.push(text) - 1)
    return value.startsWith(SIGN) ? SIGN + value : value
  })
  return isPlain ? [json, JSON.stringify(served)] : undefined
}

export async function unpack([json, served]: Packed, read: (text: ServedText) => Promise<string>): Promise<unknown> {
  const texts = await Promise.all((JSON.parse(served) as ServedText[]).map(read))
  return JSON.parse(json, (_, value: unknown) => {
    if (typeof value !== 'string' || !value.startsWith(SIGN)) return value
    return value[1] === SIGN ? value.slice(1) : texts[Number(value.slice(1))]
  })
}
