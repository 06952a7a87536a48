// What `php -S` and php-fpm have in common.
import type { Stack } from './stack'

const INI = ['opcache.enable_cli=1', 'opcache.revalidate_freq=0', 'memory_limit=512M', 'upload_max_filesize=64M', 'post_max_size=64M']

export const INI_ARGS = INI.flatMap(line => ['-d', line])

export const EXTENSIONS: Record<Stack['database'], string[]> = {
  sqlite: ['pdo_sqlite', 'json', 'xml', 'dom', 'ctype'],
  mariadb: ['mysqli', 'json', 'xml', 'dom', 'ctype'],
}
