import { spawnSync } from 'node:child_process'
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { isRoot, start, together } from '../../cli/support/processes'
import { findProgram } from '../support/programs'
import { waitForSocket, withSocketFolder } from '../support/sockets'
import { nginxConfig } from './nginx'
import type { Php } from './php-server'
import { EXTENSIONS, INI_ARGS } from './php-settings'
import type { Stack } from './stack'

export function fpmLacks(database: Stack['database']): string | undefined {
  const fpm = findProgram('php-fpm')
  if (!fpm) return 'there is no php-fpm (install the packages php-fpm and nginx-light)'
  if (!findProgram('nginx')) return 'there is no nginx (install the package nginx-light)'

  const loaded = (spawnSync(fpm, ['-m'], { encoding: 'utf8' }).stdout ?? '').split('\n')
  const lacks = EXTENSIONS[database].filter(name => !loaded.includes(name))
  if (lacks.length > 0) return `${fpm} lacks ${lacks.join(', ')} (install these PHP extensions)`
}

// With --force-stderr the log goes to the process's output, but php-fpm still wants a file that it can open.
const fpmConfig = (folder: string, socket: string): string => `
[global]
error_log = ${folder}/php-fpm.log

[wordpress]
${isRoot ? 'user = root' : ''}
listen = ${socket}
pm = static
pm.max_children = 4
catch_workers_output = yes
`

/** php-fpm behind nginx, as most hosts run WordPress. Neither reads the machine's own server configuration. */
export const fpmPhp: Php = {
  name: 'nginx and php-fpm',
  serve: (siteDir, basePath, port) => withSocketFolder(async (folder) => {
    const socket = join(folder, 'php.sock')
    const [fpmFile, nginxFile] = [join(folder, 'php-fpm.conf'), join(folder, 'nginx.conf')]
    await writeFile(fpmFile, fpmConfig(folder, socket))
    await writeFile(nginxFile, nginxConfig({ documentRoot: join(siteDir, 'public'), basePath, port, socket }))

    const fpm = start(findProgram('php-fpm')!, [...INI_ARGS, '--nodaemonize', '--force-stderr', '--allow-to-run-as-root', '--fpm-config', fpmFile])
    await waitForSocket(fpm, socket, 'php-fpm')
    return together(start(findProgram('nginx')!, ['-p', folder, '-c', nginxFile, '-e', 'stderr']), fpm)
  }),
}
