import { once } from 'node:events'
import { connect, createServer, type Socket } from 'node:net'

/** A TCP relay on loopback, whose connections a test can cut with no goodbye. */
export async function startRelay(targetUrl: () => string) {
  const sockets = new Set<Socket>()
  const server = createServer((client) => {
    relay.connections++
    const upstream = connect(Number(new URL(targetUrl()).port), '127.0.0.1')
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      sockets.add(from)
      from.on('error', () => {}).on('close', () => to.destroy())
      from.pipe(to)
    }
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const relay = {
    host: `127.0.0.1:${server.address().port}`,
    connections: 0,
    cut() {
      for (const socket of sockets) socket.destroy()
      sockets.clear()
    },
    stop() {
      relay.cut()
      server.close()
    },
  }
  return relay
}
