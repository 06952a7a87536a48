import { spawn, spawnSync } from 'node:child_process'
import type { SpawnOptions } from 'node:child_process'
import { setTimeout as sleep } from 'node:timers/promises'

export interface Process {
  /** Resolves with the exit code, or with 1 when the command was killed or could not start. */
  exited: Promise<number>
  /** The end of what the process has written to stdout and stderr. */
  output: () => string
  stop: () => Promise<void>
  /** Sends it and its children a signal, to freeze or kill them. */
  signal: (name: NodeJS.Signals) => void
}

export const isRoot = process.getuid?.() === 0

const isWindows = process.platform === 'win32'
const running = new Map<number, Process>()
let interrupted = false

// Each child leads a process group, because `php -S` leaves its workers behind when only it is killed.
function killGroup(pid: number, signal: NodeJS.Signals): void {
  try {
    if (isWindows) spawnSync('taskkill', ['/pid', String(pid), '/t', '/f'])
    else process.kill(-pid, signal)
  }
  catch {
    // The group has ended already.
  }
}

process.on('exit', () => running.forEach((_, pid) => killGroup(pid, 'SIGKILL')))

/** Starts a child that, with all its own children, never outlives this process. */
export function start(command: string, args: string[], options: SpawnOptions = {}): Process {
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'], detached: !isWindows, ...options })
  const { pid } = child
  let output = ''
  const collect = (text: unknown): void => {
    output = (output + String(text)).slice(-200_000)
  }
  child.stdout?.setEncoding('utf8').on('data', collect)
  child.stderr?.setEncoding('utf8').on('data', collect)
  child.on('error', collect)
  child.on('exit', () => pid && killGroup(pid, 'SIGKILL'))

  const closed = new Promise<number>(resolve => child.on('close', (code) => {
    if (pid) running.delete(pid)
    resolve(code === null || code < 0 ? 1 : code)
  }))
  const started: Process = {
    // After Ctrl-C, a child's end is no failure for its caller to report.
    exited: closed.then(code => interrupted ? new Promise<never>(() => {}) : code),
    output: () => output,
    signal: name => void (pid && running.has(pid) && killGroup(pid, name)),
    async stop() {
      if (!pid || !running.has(pid)) return
      killGroup(pid, 'SIGTERM')
      if (!isWindows) killGroup(pid, 'SIGCONT')
      const force = setTimeout(killGroup, 5000, pid, 'SIGKILL')
      await closed
      clearTimeout(force)
    },
  }
  if (pid) running.set(pid, started)
  return started
}

/** Runs a command to its end and returns its output. Throws that output when it fails. */
export async function run(command: string, args: string[], options: SpawnOptions = {}): Promise<string> {
  const child = start(command, args, options)
  if (await child.exited !== 0) throw new Error(`"${[command, ...args].join(' ')}" failed:\n${child.output()}`)
  return child.output()
}

export function npm(args: string[], cwd: string): Promise<string> {
  return run('npm', args, { cwd, shell: isWindows })
}

/** Several processes as one, which has ended when any of them has. They stop in this order. */
export function together(...children: Process[]): Process {
  return {
    exited: Promise.race(children.map(child => child.exited)),
    output: () => children.map(child => child.output()).join(''),
    signal: name => children.forEach(child => child.signal(name)),
    async stop() {
      for (const child of children) await child.stop()
    },
  }
}

/** Waits until `child` is ready. When it ends first or takes too long, stops it and throws its output. */
export async function waitUntil(child: Process, name: string, isReady: () => Promise<boolean>): Promise<void> {
  let ended = false
  void child.exited.then(() => (ended = true))
  for (const deadline = Date.now() + 120_000; Date.now() < deadline && !ended; await sleep(50)) {
    if (await isReady()) return
  }
  await child.stop()
  throw new Error(`${name} did not start:\n${child.output()}`)
}

/** Waits until a server that `child` starts answers at `url`, whatever the status. */
export function waitForServer(child: Process, url: string, name: string): Promise<void> {
  return waitUntil(child, name, async () => {
    const response = await fetch(url, { redirect: 'manual', signal: AbortSignal.timeout(30_000) }).catch(() => undefined)
    await response?.body?.cancel()
    return response !== undefined
  })
}

/** Makes Ctrl-C, `kill` and a closed terminal stop every child first. */
export function stopChildrenOnSignal(exitCode: number): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, async () => {
      if (interrupted) return
      interrupted = true
      await Promise.all([...running.values()].map(child => child.stop()))
      console.log('\nStopped.')
      process.exit(exitCode)
    })
  }
}
