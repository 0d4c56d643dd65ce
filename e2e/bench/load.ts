// A load generator on raw sockets: Node's HTTP clients are slower than the servers measured here.
import { once } from 'node:events'
import { connect, type Socket } from 'node:net'

export interface Exchange {
  method?: string
  path: string
  headers?: Record<string, string>
  body?: string
}

export interface Load {
  /** The address of a Worker on loopback. */
  url: string
  /** Sent in turn, again and again. */
  requests: Exchange[]
  /** Text that the body of every reply must hold. */
  expected: string
  connections?: number
}

function encode(host: string, { path, body, method, headers }: Exchange): Buffer {
  const lines = Object.entries({
    host,
    ...(body && { 'content-type': 'application/json', 'content-length': Buffer.byteLength(body) }),
    ...headers,
  }).map(([name, value]) => `${name}: ${value}\r\n`)
  const start = `${method ?? (body ? 'POST' : 'GET')} ${path} HTTP/1.1\r\n`
  return Buffer.from(`${start}${lines.join('')}\r\n${body ?? ''}`)
}

function isWhole(reply: string): boolean {
  const headEnd = reply.indexOf('\r\n\r\n')
  if (headEnd < 0) return false
  const length = /\r\ncontent-length: (\d+)/i.exec(reply.slice(0, headEnd))?.[1]
  return length ? reply.length >= headEnd + 4 + Number(length) : reply.endsWith('\r\n0\r\n\r\n')
}

/** Connections to a Worker. workerd closes them after five idle seconds. */
export async function open({ url, requests, expected, connections = 32 }: Load) {
  const { host, port } = new URL(url)
  const encoded = requests.map((request) => encode(host, request))
  const sockets = Array.from({ length: connections }, () =>
    connect({ port: Number(port), host: '127.0.0.1', noDelay: true }).setEncoding('latin1'),
  )
  await Promise.all(sockets.map((socket) => once(socket, 'connect')))
  let sent = 0

  function keepBusy(socket: Socket, until: number): Promise<number> {
    const { promise, resolve, reject } = Promise.withResolvers<number>()
    const send = () => socket.write(encoded[sent++ % encoded.length] as Buffer)
    const hungUp = () => reject(new Error('The Worker hung up.'))
    let reply = ''
    let replies = 0
    function read(text: string) {
      reply += text
      if (!isWhole(reply)) return
      if (!reply.startsWith('HTTP/1.1 20') || !reply.includes(expected)) {
        return reject(new Error(`Expected ${expected} in:\n${reply.slice(0, 1000)}`))
      }
      reply = ''
      replies++
      if (performance.now() < until) send()
      else resolve(replies)
    }
    if (socket.destroyed) hungUp()
    socket.on('data', read).on('close', hungUp)
    send()
    return promise.finally(() => socket.off('data', read).off('close', hungUp))
  }

  return {
    /** Keeps one request in flight on each connection for a while, and counts the checked replies. */
    async run(ms: number) {
      const start = performance.now()
      const counts = await Promise.all(sockets.map((socket) => keepBusy(socket, start + ms)))
      const replies = counts.reduce((sum, count) => sum + count)
      return { replies, seconds: (performance.now() - start) / 1000 }
    },
    [Symbol.dispose]() {
      for (const socket of sockets) socket.destroy()
    },
  }
}

export async function run(load: Load, ms: number): Promise<void> {
  using connections = await open(load)
  await connections.run(ms)
}
