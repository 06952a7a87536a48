import { existsSync, readFileSync } from 'node:fs'
import { parse } from 'dotenv'

/** Parses a `.env` file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. */
export function parseEnvFile(bytes: Uint8Array): Record<string, string> {
  const [first, second] = bytes
  const encoding = first === 0xFF || second === 0 ? 'utf-16le' : first === 0xFE || first === 0 ? 'utf-16be' : 'utf-8'
  return parse(new TextDecoder(encoding).decode(bytes))
}

/** Adds a `.env` file, if there is one, to the environment. Variables that are set already win. */
export function loadEnvFile(path: string): void {
  if (!existsSync(path)) return
  for (const [name, value] of Object.entries(parseEnvFile(readFileSync(path)))) process.env[name] ??= value
}
