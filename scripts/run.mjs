// Runs scripts/<name>.ts. Plain JavaScript with no imports from npm, because in a fresh clone
// this is the file that installs them.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(`\n${message}`)
  process.exit(1)
}

/** @returns {void} */
function installDependencies() {
  const stamp = join(root, 'node_modules/.platen-lock')
  const lock = createHash('sha256').update(readFileSync(join(root, 'package-lock.json'))).digest('hex')
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === lock) return

  /** @type {(args: string, stdio: import('node:child_process').StdioOptions) => boolean} */
  const npm = (args, stdio) => spawnSync(`npm ${args}`, { cwd: root, shell: true, stdio }).status === 0
  if (!npm('ls --include=dev --depth=0', 'ignore')) {
    console.log('Installing dependencies')
    if (!npm('ci --include=dev --no-audit --no-fund', 'inherit')) fail('"npm ci" failed. Its output above names the cause.')
  }
  writeFileSync(stamp, lock)
}

const [major = 0, minor = 0] = process.versions.node.split('.').map(Number)
if (major < 20 || (major === 20 && minor < 19)) fail(`Platen needs Node 20.19 or later, and this is ${process.version}.`)

installDependencies()

const [name] = process.argv.splice(2, 1)
const { createJiti } = await import('jiti')
try {
  await createJiti(import.meta.url).import(`./${name}.ts`)
}
catch (error) {
  fail(error instanceof Error ? (process.env.DEBUG && error.stack) || error.message : String(error))
}
