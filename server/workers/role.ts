import cluster from 'node:cluster'
import { SettingsError } from '../settings/settings'
import type { Settings } from '../settings/settings'

export type Role = 'alone' | 'primary' | 'worker'

/** Names the primary's build. It also tells Platen's workers from those of a process manager. */
export const BUILD_VARIABLE = 'PLATEN_PRIMARY_BUILD'

/** The exit code of a worker that has started from other files than its primary. */
export const OTHER_BUILD = 75

/** `canFork` says that the process has started from runtime/node-entry.ts. */
export function roleOf({ workers }: Settings, canFork: boolean): Role {
  if (workers === 1) return 'alone'
  if (!canFork) throw new SettingsError('NUXT_WORKERS needs a build for the node-server preset, without WebSockets, tasks or an entry of its own. Unset it, and run several instances with Redis')
  if (cluster.isPrimary) return 'primary'
  if (process.env[BUILD_VARIABLE]) return 'worker'
  throw new SettingsError('NUXT_WORKERS cannot be used in the cluster mode of a process manager. Have that start one process')
}

/** A process's part of a cache's budget. The primary has half, for all entries. The workers divide the rest, for those that they serve most. */
export const shareOf = (role: Role, { workers }: Settings): number => ({ alone: 1, primary: 1 / 2, worker: 1 / 2 / workers })[role]
