/**
 * Runs `work` on each item, `limit` at a time. After a failure it starts no more, and throws once
 * the rest has ended, so that nothing is written behind the clean-up.
 */
export async function inParallel<T>(items: AsyncIterable<T>, limit: number, work: (item: T, hasFailed: () => boolean) => Promise<void>): Promise<void> {
  const failures: unknown[] = []
  const hasFailed = (): boolean => failures.length > 0

  async function worker(): Promise<void> {
    for await (const item of items) {
      if (hasFailed()) return
      await work(item, hasFailed).catch((error: unknown) => failures.push(error))
    }
  }

  await Promise.all(Array.from({ length: limit }, () => worker().catch((error: unknown) => failures.push(error))))
  if (hasFailed()) throw failures[0]
}
