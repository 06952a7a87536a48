export type Debug = (lookup: string, answeredBy: string) => void

/** Logs a lookup and where it was answered, when the option `debug` is on. */
export function useDebug(): Debug {
  const { debug } = useRuntimeConfig().public.platen
  return (lookup, answeredBy) => debug && console.info(`[platen] ${lookup.replace(/(platen_preview(?:=|%3D))[\w-]+/, '$1…')} ← ${answeredBy}`)
}
