import { once } from 'node:events'
import { connect, createServer } from 'node:net'

/** A TCP relay to a loopback port, whose connections a test can break. */
export async function wireTo(url) {
  const pairs = new Set()
  const server = createServer((near) => {
    const far = connect(Number(new URL(url).port), '127.0.0.1')
    const pair = [near, far]
    pairs.add(pair)
    near.pipe(far).pipe(near)
    for (const socket of pair) socket.on('error', () => {}).on('close', () => pairs.delete(pair))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const sockets = () => [...pairs].flat()
  const cut = () => {
    for (const socket of sockets()) socket.destroy()
  }
  return {
    host: `127.0.0.1:${server.address().port}`,
    cut,
    /** Carries nothing more, and tells neither end. */
    silence() {
      for (const socket of sockets()) socket.unpipe()
    },
    [Symbol.dispose]() {
      cut()
      server.close()
    },
  }
}
