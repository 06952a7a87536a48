import { expect, test, vi } from 'vitest'
import { createWarmer } from '../../server/pages/warmer'

vi.useFakeTimers({ toFake: ['setTimeout'] })

function setUp({ limit = 10, fails = false } = {}) {
  const run = { started: [], active: 0, most: 0 }
  const warmer = createWarmer({
    limit,
    entryPages: async () => ['/', '/new/'],
    async warm(path, reads) {
      run.started.push(`${path} ${reads}`)
      run.most = Math.max(run.most, ++run.active)
      await new Promise(setImmediate)
      run.active--
      if (fails) throw new Error('WordPress is down')
    },
  })
  const settled = async (msPerTurn = 50) => {
    for (let turn = 0; turn < 50; turn++) {
      vi.advanceTimersByTime(msPerTurn)
      await new Promise(setImmediate)
    }
    return run
  }
  return { warmer, settled }
}

const pages = (...reads) => reads.map(count => ({ path: `/${count}`, reads: count }))

test('the most read pages come first, two at a time, up to the limit, each once', async () => {
  const { warmer, settled } = setUp({ limit: 3 })
  warmer.again(pages(2, 8, 1))
  warmer.again(pages(8, 4))
  expect(await settled()).toMatchObject({ started: ['/8 4', '/4 2', '/2 1'], most: 2 })
})

test('visitors have a head start', async () => {
  const { warmer, settled } = setUp()
  warmer.again([{ path: '/', reads: 2 }])
  expect((await settled(4)).started).toEqual([])
  expect((await settled(4)).started).toContain('/ 1')
})

test('a page that nobody has come back to drops out', async () => {
  const { warmer, settled } = setUp()
  warmer.again(pages(0.25, 0.125))
  expect((await settled()).started).toEqual(['/0.25 0.125'])
})

test('a purge of the home page also readies what it now leads to', async () => {
  const { warmer, settled } = setUp()
  warmer.again([{ path: '/', reads: 2 }])
  expect((await settled()).started).toContain('/new/ 0.5')
})

test('a failure ends the round, and a limit of 0 warms nothing', async () => {
  const [failing, off] = [setUp({ fails: true }), setUp({ limit: 0 })]
  for (const { warmer } of [failing, off]) warmer.again(pages(1, 2, 3, 4, 5))
  off.warmer.start()
  expect([(await failing.settled()).started.length, (await off.settled()).started.length]).toEqual([2, 0])
})
