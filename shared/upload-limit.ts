/** The largest request that Vercel passes on to a function. */
export const VERCEL_MAX_MB = 4.5

export const MEGABYTE = 2 ** 20

/** About how large a request's body is, rounded up to a hundredth. */
export function megabytesOf(body: FormData | string): number {
  const bytes = new Blob(typeof body === 'string' ? [body] : [...body].flat()).size
  return Math.ceil(bytes / MEGABYTE * 100) / 100
}

/** For a limit that is known, and for a host that refuses a request and does not say its limit. `{size}` is in MB. */
export const OVER_LIMIT = 'This is too large to send. The files may be {size} MB in all.'
export const OVER_UNKNOWN_LIMIT = 'This is too large to send. The server takes less than {size} MB.'

export const withSize = (message: string, megabytes: number): string => message.replace('{size}', String(Number(megabytes.toFixed(2))))
