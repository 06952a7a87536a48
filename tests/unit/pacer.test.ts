import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { expect, onTestFinished, test } from 'vitest'
import { createPacer } from '../../server/base/pacer'

test('work that comes alone does not wait, and the rest goes in order', async () => {
  const pace = createPacer()
  expect(pace()).toBeUndefined()
  const order = []
  await Promise.all([1, 2, 3].map(number => pace().then(() => order.push(number))))
  expect(order).toEqual([1, 2, 3])
  await expect.poll(() => pace()).toBeUndefined()
})

test('waiting connections are taken between two pieces of work', async () => {
  let taken = 0
  const server = createServer(() => taken++).listen(0, '127.0.0.1')
  await once(server, 'listening')
  const sockets = Array.from({ length: 30 }, () => connect(server.address().port, '127.0.0.1'))
  onTestFinished(() => {
    sockets.forEach(socket => socket.destroy())
    server.close()
  })

  const pace = createPacer()
  const seen = await Promise.all(Array.from({ length: 5 }, async () => {
    await pace()
    return taken
  }))
  expect([seen[0], seen[4]]).toEqual([0, 30])
})
