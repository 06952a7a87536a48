const loads = new Map<string, Promise<unknown>>()

/** Loads a script, once for each document. */
export function loadScript(src: string): Promise<unknown> {
  const load = loads.get(src) ?? new Promise((onload, onerror) => document.head.append(Object.assign(document.createElement('script'), { src, onload, onerror })))
  loads.set(src, load)
  return load
}
