// Many requests at once, each within its limit. Tenants share an isolate, and so its 128 MB.
import { once } from 'node:events'
import { connect } from 'node:net'
import type { TestTenant } from '../support/client.ts'
import { checkLogs, soakMesh } from './mesh.ts'
import { range, type Trial, unlessHung, until } from './trial.ts'

const text = 'x'.repeat(10_000_000)
const objects = `[${Array(490_000).fill('{}')}]`
/** Each is held for a while, as by a handler that waits on a service. */
const waiting = (pad: string) => `{"ms":50,"pad":${pad}}`
const BODIES: [path: string, body: string][] = [
  ['/api/soak/wait', waiting(`"${text}"`)],
  ['/api/soak/wait', waiting(objects)],
  ['/trpc/soak.wait', `{"json":${waiting(`"${text}"`)}}`],
  ['/jsonrpc', `{"jsonrpc":"2.0","id":1,"method":"soak.wait","params":${waiting(`"${text}"`)}}`],
  ['/import/Deal/preview', `name,value\n${`${'x'.repeat(5000)},1\n`.repeat(1900)}`],
  [
    '/import/Event/preview',
    `[${Array(5000).fill(`{"name":"a","type":"b","data":[${Array(290).fill('{}')}]}`)}]`,
  ],
]

const jsonRpc = (pad: string) =>
  `{"jsonrpc":"2.0","id":1,"method":"soak.wait","params":[500,${pad}]}`
const capnWeb = (type: string, pad: string) =>
  `["${type}",["pipeline",0,["soak","wait"],[500,${pad}]]]`
/** The messages for one large call on a socket. The last is answered. */
const MESSAGES: [path: string, messages: string[]][] = [
  ['/jsonrpc', [jsonRpc(`"€${text}"`)]],
  ['/jsonrpc', [jsonRpc(objects)]],
  ['/rpc', [capnWeb('push', `[${objects}]`), '["pull",1]']],
  ['/rpc', [capnWeb('stream', `"${text}"`)]],
  // The client lets go of the call while it runs.
  ['/rpc', [capnWeb('push', `"${text}"`), '["release",1,1]', capnWeb('push', '0'), '["pull",2]']],
]

/** Sends most of a large body, and hangs up. */
async function abandonUpload({ url, apiKey }: TestTenant): Promise<void> {
  const { host, port, pathname } = new URL(`${url}/api/soak/wait`)
  const socket = connect(Number(port), '127.0.0.1').on('error', () => {})
  await once(socket, 'connect')
  const head = [`POST ${pathname} HTTP/1.1`, `host: ${host}`, `authorization: Bearer ${apiKey}`]
  socket.write(`${head.join('\r\n')}\r\ncontent-length: ${text.length + 1}\r\n\r\n`)
  await new Promise((sent) => socket.write(text, sent))
  socket.end()
}

export async function crowds(trial: Trial): Promise<void> {
  await using mesh = await soakMesh()
  const tenants = await Promise.all(range(4).map(() => mesh.tenant()))

  async function send(at: number, [path, body]: (typeof BODIES)[number]): Promise<void> {
    const { url, apiKey } = tenants[at % tenants.length] as TestTenant
    const type = path.startsWith('/import') ? 'text/plain' : 'application/json'
    const headers = { authorization: `Bearer ${apiKey}`, 'content-type': type }
    // A stream has no length to declare.
    const sent = at % 2 ? body : new Blob([body]).stream()
    const response = await fetch(url + path, {
      method: 'POST',
      headers,
      body: sent,
      duplex: 'half',
    })
    const reply = await response.text()
    const isPutOff = response.status === 503 && reply.includes('large requests')
    trial.check(isPutOff || (response.ok && !reply.includes('"error"')), `${path}: ${reply}`)
    trial.count(isPutOff ? 'large requests told to retry' : 'large requests answered')
  }

  async function sendOnSocket(at: number, [path, messages]: (typeof MESSAGES)[number]) {
    const { url, apiKey } = tenants[at % tenants.length] as TestTenant
    const headers = { authorization: `Bearer ${apiKey}` }
    const socket = new WebSocket(url.replace('http', 'ws') + path, { headers })
    await once(socket, 'open')
    for (const message of messages) socket.send(message)
    const closed = once(socket, 'close').then(() => [{ data: '"error": it just closed.' }])
    const [{ data }] = await Promise.race([once(socket, 'message'), closed])
    socket.close()
    const isPutOff = data.includes('service_unavailable') && data.includes('large messages')
    trial.check(isPutOff || !data.includes('"error"'), `A socket at ${path}: ${data}`)
    trial.count(isPutOff ? 'large messages told to retry' : 'large messages answered')
    return isPutOff
  }

  for (const call of MESSAGES) {
    const crowd = range(trial.size(20, 14)).map((at) => sendOnSocket(at, call))
    await unlessHung(`A crowd of sockets at ${call[0]}`, Promise.all(crowd))
    await until('Room for a large message', async () => !(await sendOnSocket(0, call)))
  }
  for (const body of BODIES) {
    const crowd = range(trial.size(40, 14)).map((at) => send(at, body))
    await unlessHung(`A crowd at ${body[0]}`, Promise.all(crowd))
  }
  const mixed = range(trial.size(20, 7)).flatMap((at) => [
    send(at, BODIES[at % BODIES.length]),
    sendOnSocket(at, MESSAGES[at % MESSAGES.length]),
  ])
  await unlessHung('A crowd of bodies and sockets', Promise.all(mixed))
  for (const tenant of tenants) await unlessHung('An upload', abandonUpload(tenant))
  const before = trial.figures['large requests answered']
  await unlessHung('A request after abandoned ones', send(1, BODIES[0]))
  trial.check(
    trial.figures['large requests answered'] > before,
    'Abandoned uploads kept their room.',
  )
  checkLogs(trial, mesh)
}
