import { expect, onTestFinished, test, vi } from 'vitest'
import { createGate, Overload } from '../../server/base/gate'

const settle = () => new Promise(resolve => setImmediate(resolve))

function setUp(options) {
  const gate = createGate({ concurrency: 2, maxWaiting: 2, maxWaitMs: 60_000, ...options })
  const begun = new Map()
  const run = (name, priority) => gate.run(() => new Promise((resolve, reject) => begun.set(name, { resolve, reject })), priority).catch(error => error)
  return { gate, begun, run }
}

test('so many run, so many wait, and the next is refused at once', async () => {
  const { gate, begun, run } = setUp()
  'abcd'.split('').forEach(name => run(name))
  expect(await run('e')).toMatchObject({ status: 503, headers: { 'retry-after': '10' } })
  expect([[...begun.keys()], gate.waiting(), gate.totals.refusals]).toEqual([['a', 'b'], 2, 1])

  begun.get('a').reject(new Error('A failure frees its place too.'))
  await settle()
  expect([...begun.keys()]).toEqual(['a', 'b', 'c'])
})

test('with the queue full, urgent work goes first and admitted work last', async () => {
  const { begun, run } = setUp({ concurrency: 1, maxWaiting: 1 })
  const results = Promise.all([run('first'), run('waiting'), run('admitted', { isAdmitted: true }), run('urgent', { isUrgent: true })])
  expect(await run('too urgent', { isUrgent: true })).toBeInstanceOf(Overload)
  for (const [name, { resolve }] of begun) {
    resolve(name)
    await settle()
  }
  expect([...begun.keys()]).toEqual(['first', 'urgent', 'waiting', 'admitted'])
  expect(await results).toEqual(['first', 'waiting', 'admitted', 'urgent'])
})

test('work that has waited too long is refused, and never runs', async () => {
  const { gate, begun, run } = setUp({ concurrency: 1, maxWaitMs: 1 })
  run('slow')
  expect(await run('late')).toBeInstanceOf(Overload)
  begun.get('slow').resolve()
  await settle()
  expect([[...begun.keys()], gate.waiting(), await gate.run(async () => 'free')]).toEqual([['slow'], 0, 'free'])
})

test('patient work waits in a full queue for as long as the work ahead gets done', async () => {
  vi.useFakeTimers()
  onTestFinished(() => vi.useRealTimers())
  const { gate, begun, run } = setUp({ concurrency: 1, maxWaiting: 0, maxWaitMs: 1000 })
  const [, , , , last] = 'abcde'.split('').map(name => run(name, { isPatient: true }))
  for (const name of 'abc') {
    await vi.advanceTimersByTimeAsync(900)
    begun.get(name).resolve()
  }
  await vi.advanceTimersByTimeAsync(900)
  expect([[...begun.keys()], gate.waiting()]).toEqual([['a', 'b', 'c', 'd'], 1])

  await vi.advanceTimersByTimeAsync(200)
  expect(await last).toBeInstanceOf(Overload)
})
