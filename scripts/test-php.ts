import { join } from 'node:path'
import { start } from '../cli/support/processes'
import { root } from './support/paths'
import { findProgram } from './support/programs'
import { downloadWordPress } from './wordpress/files'

const phpunit = findProgram('phpunit')
if (!phpunit) throw new Error('There is no phpunit on the PATH. Install PHPUnit 9.6, which is the package phpunit on Debian.')

const env = { ...process.env, WORDPRESS_DIR: join(await downloadWordPress(), 'latest/wordpress') }
process.exit(await start(phpunit, process.argv.slice(2), { cwd: root, env, stdio: ['ignore', 'inherit', 'inherit'] }).exited)
