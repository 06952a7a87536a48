// Converts the images that ipx.ts sends, at the lowest priority. The build copies this file as it is.
import { existsSync, readdirSync, writeFile } from 'node:fs'
import { constants, setPriority } from 'node:os'
import { createIPX } from 'ipx'

// On Linux each thread has a priority of its own, which it passes on to those that it starts.
const threads = existsSync('/proc/self/task') ? readdirSync('/proc/self/task').map(Number) : [process.pid]
try {
  for (const thread of threads) setPriority(thread, constants.priority.PRIORITY_LOW)
}
catch (error) {
  console.error(`Images are converted at the server's own priority: ${error.message}`)
}

// Among sessions, the very lowest priority would make no copy at all on a busy machine. Many systems have no such file.
if (process.argv.includes('--own-session')) writeFile('/proc/self/autogroup', '10', () => {})

process.on('disconnect', () => process.exit())
process.on('message', async ({ file, modifiers, sharpOptions }) => {
  const storage = { name: 'message', getMeta: () => ({}), getData: () => file }
  const ipx = createIPX({ storage, sharpOptions, maxOutputDimension: false, restrictDecoders: true })
  const reply = await ipx('image', modifiers).process().then(({ data }) => ({ copy: data }), error => ({ error: error.message }))
  process.send(reply, () => {})
})
