/** What lies behind an error such as "fetch failed". */
export function rootCause(error: unknown): string {
  const { cause, message, code } = error as NodeJS.ErrnoException
  return cause ? rootCause(cause) : message || String(code)
}
