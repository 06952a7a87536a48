/** What a site runs on. */
export interface Stack {
  /** `auto` is native PHP when it can run WordPress, else WebAssembly. */
  php: 'auto' | 'native' | 'fpm' | 'wasm' | `wasm-${number}`
  database: 'sqlite' | 'mariadb'
  version: '7.1' | '6.1'
}

function read<T extends string>(variable: string, given: T | undefined, fallback: T, pattern: RegExp, choices: string): T {
  const value = given ?? (process.env[variable] || fallback)
  if (!pattern.test(value)) throw new Error(`${variable} must be ${choices}, not "${value}".`)
  return value as T
}

/** Completes a choice from `PLATEN_PHP`, `PLATEN_DB` and `PLATEN_WORDPRESS`. */
export function readStack({ php, database, version }: Partial<Stack> = {}): Stack {
  return {
    php: read('PLATEN_PHP', php, 'auto', /^(?:auto|native|fpm|wasm(?:-(?:7\.4|8\.[0-5]))?)$/, '"native", "fpm", "wasm", or "wasm-7.4" to "wasm-8.5"'),
    database: read('PLATEN_DB', database, 'sqlite', /^(?:sqlite|mariadb)$/, '"sqlite" or "mariadb"'),
    version: read('PLATEN_WORDPRESS', version, '7.1', /^[67]\.1$/, '"7.1" or "6.1"'),
  }
}

/** Whether a site that was installed on one stack can run on the other. Only PHP can be swapped. */
export function sharesSites(one: Omit<Stack, 'php'>, other: Omit<Stack, 'php'>): boolean {
  return one.database === other.database && one.version === other.version
}
