import { readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { freePort, LOOPBACK } from '../../cli/support/ports'
import { start, waitUntil } from '../../cli/support/processes'
import type { Process } from '../../cli/support/processes'
import { root } from './paths'
import { findProgram } from './programs'
import { withSocketFolder } from './sockets'

export interface Varnish extends Process {
  url: string
}

export function varnishLacks(): string | undefined {
  if (!findProgram('varnishd')) return 'there is no varnishd (install the packages varnish and varnish-modules)'
}

/** Starts a Varnish on loopback with the manual's VCL, changed only where the manual says to. */
export function startVarnish(backendUrl: string, token: string, change = (vcl: string): string => vcl): Promise<Varnish> {
  return withSocketFolder(async (folder) => {
    const [port, file] = [await freePort(), join(folder, 'platen.vcl')]
    const vcl = await readFile(join(root, 'docs/platen.vcl'), 'utf8')
    await writeFile(file, change(vcl).replace('"3000"', `"${new URL(backendUrl).port}"`).replace('CHANGE-ME', token))
    const server = start(findProgram('varnishd')!, ['-F', '-j', 'none', '-T', 'none', '-n', join(folder, 'work'), '-f', file, '-a', `${LOOPBACK}:${port}`, '-s', 'malloc,128m'])
    await waitUntil(server, 'Varnish', async () => server.output().includes('Child starts'))
    return { ...server, url: `http://${LOOPBACK}:${port}` }
  })
}
