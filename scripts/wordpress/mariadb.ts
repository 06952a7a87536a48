import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { isRoot, start } from '../../cli/support/processes'
import type { Process } from '../../cli/support/processes'
import { findProgram } from '../support/programs'
import { waitForSocket, withSocketFolder } from '../support/sockets'
import type { Constants } from './config'

export interface Mariadb extends Process {
  /** What wp-config.php needs to reach it. */
  constants: Constants
}

export function mariadbLacks(): string | undefined {
  if (!findProgram('mariadbd')) return 'there is no mariadbd (install the package mariadb-server)'
}

/** Starts a MariaDB for one site, on the files in `dataDir`. An empty folder will do. */
export function startMariadb(dataDir: string): Promise<Mariadb> {
  return withSocketFolder(async (folder) => {
    const socket = join(folder, 'mariadb.sock')
    const initFile = join(folder, 'init.sql')
    await writeFile(initFile, 'CREATE DATABASE IF NOT EXISTS wordpress CHARACTER SET utf8mb4;\n')

    const server = start(findProgram('mariadbd')!, [
      '--no-defaults',
      ...isRoot ? ['--user=root'] : [],
      `--datadir=${dataDir}`,
      `--socket=${socket}`,
      `--pid-file=${join(folder, 'mariadb.pid')}`,
      // At its start, a server deletes the temporary tables that it finds, even those of another.
      `--tmpdir=${folder}`,
      `--init-file=${initFile}`,
      '--skip-networking',
      // Only this user can reach the socket, so there are no accounts, and no system tables to install.
      '--skip-grant-tables',
      // Each test file copies the folder, and the default log has 96 MB.
      '--innodb-log-file-size=8M',
      '--innodb-flush-log-at-trx-commit=2',
    ])
    await waitForSocket(server, socket, 'MariaDB')
    return { ...server, constants: { DB_HOST: `localhost:${socket}`, DB_USER: 'wordpress' } }
  })
}
