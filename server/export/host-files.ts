import { appendFileSync, existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Output } from './output'

export interface HostFiles {
  addRedirect: (from: string, to: string, status: number) => void
  /** For a path whose file has no extension that tells its type. */
  addType: (path: string, type: string) => void
}

export const HOST_FILES = ['_redirects', '_headers']

/** A page that does what a redirect would, on a host that has none. */
export function redirectPage(to: string): string {
  const url = to.replace(/[&<>"']/g, character => `&#${character.charCodeAt(0)};`)
  return `<!DOCTYPE html><html><head><meta charset="utf-8"><meta http-equiv="refresh" content="0; url=${url}">`
    + `<link rel="canonical" href="${url}"><title>${url}</title></head><body><a href="${url}">${url}</a></body></html>`
}

/** Writes `_redirects` and `_headers`, after the rules that the site has in its own public folders. */
export function createHostFiles(output: Output, publicDirs: string[], base: string): HostFiles {
  const [redirects, headers] = HOST_FILES.map((name) => {
    const own = publicDirs.map(dir => join(dir, name)).find(file => existsSync(file))
    output.write(`/${name}`, own ? `${readFileSync(own, 'utf8')}\n` : '')
    return output.prepare(`/${name}`)
  }) as [string, string]
  const patterns = new Set<string>()

  return {
    addRedirect(from, to, status) {
      // In a rule, these would stand for any text.
      if (!/\*|\/:/.test(from)) appendFileSync(redirects, `${base}${from} ${to.replace(/\s/g, encodeURIComponent)} ${status}\n`)
    },
    addType(path, type) {
      // Each post has a feed, and hosts allow few rules.
      const pattern = path.replace(/^\/.+(?=\/feed(?:\/\w+)?\/?$)/, '/*')
      if (!patterns.has(pattern)) appendFileSync(headers, `${base}${pattern}\n  Content-Type: ${type}\n`)
      patterns.add(pattern)
    },
  }
}
