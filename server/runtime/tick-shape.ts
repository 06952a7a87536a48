import { executionAsyncResource } from 'node:async_hooks'

/**
 * Keeps one of `process.nextTick`'s queue entries alive. With none alive, a full garbage collection
 * drops V8's hidden class for them, and after a few of those nextTick stays five times slower.
 * node:http calls it several times a request, so that costs a quarter of the cache's throughput.
 */
export function pinTickShape(): void {
  // On a global, because the bundler drops a variable that nothing reads.
  process.nextTick(() => Reflect.set(globalThis, Symbol.for('platen.tick'), executionAsyncResource()))
}
