// Loaded into a front end with --expose-gc. On SIGUSR2 it prints its memory, before and after a full collection.
process.on('SIGUSR2', () => {
  const { rss } = process.memoryUsage()
  // The first collection only queues the release of buffers.
  globalThis.gc()
  setTimeout(() => {
    globalThis.gc()
    const { heapUsed, external } = process.memoryUsage()
    console.log(`memory ${Date.now()} ${rss} ${heapUsed + external}`)
  }, 100)
})
