import { debianLacks } from './debian'
import { fpmLacks } from './fpm'
import { mariadbLacks } from './mariadb'
import { nativeLacks } from './native'
import { readStack } from './stack'
import type { Stack } from './stack'

function phpLacks({ php, database }: Stack): string | undefined {
  if (php === 'fpm') return fpmLacks(database)
  if (php === 'native' || (php === 'auto' && database === 'mariadb')) return nativeLacks(database)
  if (database === 'mariadb') return 'PHP in WebAssembly cannot reach MariaDB\'s socket (set PLATEN_PHP to "native" or "fpm")'
}

/**
 * Why a stack cannot run on this machine, or nothing when it can.
 *
 * @example describe.skipIf(stackLacks({ php: 'fpm', database: 'mariadb' }))('behind nginx', …)
 */
export function stackLacks(choice?: Partial<Stack>): string | undefined {
  const stack = readStack(choice)
  const reasons = [phpLacks(stack), stack.database === 'mariadb' && mariadbLacks(), stack.version === '6.1' && debianLacks()]
  return reasons.filter(Boolean).join('; ') || undefined
}
