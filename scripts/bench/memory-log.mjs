// Loaded into `nuxi generate`. Prints its memory with each line of the export's own, and when it ends.
import { writeSync } from 'node:fs'

const write = process.stdout.write.bind(process.stdout)
process.stdout.write = (/** @type {Parameters<typeof write>} */ ...args) => {
  if (/Exporting WordPress|% of WordPress|Exported /.test(String(args[0]))) {
    // After a collection, the heap is what the export holds on to.
    globalThis.gc?.()
    const { heapUsed, arrayBuffers } = process.memoryUsage()
    writeSync(1, `held ${heapUsed + arrayBuffers}\n`)
  }
  return write(...args)
}
process.on('exit', () => writeSync(1, `peak ${process.resourceUsage().maxRSS * 1024}\n`))
