import type { Call } from '../support/client.ts'

export const text = 'x'.repeat(10_000_000)
const objects = `[${Array(490_000).fill('{}')}]`
/** Each is held for a while, as by a handler that waits on a service. */
const waiting = (pad: string) => `{"ms":50,"pad":${pad}}`
export const BODIES: [path: string, body: string][] = [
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
export const MESSAGES: [path: string, messages: string[]][] = [
  ['/jsonrpc', [jsonRpc(`"€${text}"`)]],
  ['/jsonrpc', [jsonRpc(objects)]],
  ['/rpc', [capnWeb('push', `[${objects}]`), '["pull",1]']],
  ['/rpc', [capnWeb('stream', `"${text}"`)]],
  // The client lets go of the call while it runs.
  ['/rpc', [capnWeb('push', `"${text}"`), '["release",1,1]', capnWeb('push', '0'), '["pull",2]']],
]

/** Each gets 8 MB or more from a tenant of 15 MB. */
export const READS: [path: string, call?: Call][] = [
  ['/Event?limit=100'],
  ['/api/Event/find', { json: {} }],
  ['/trpc/Event.find'],
  ['/rpc', { method: 'POST', body: '["push",["pipeline",0,["Event","find"],[]]]\n["pull",1]' }],
  [
    '/mcp',
    {
      headers: { accept: 'application/json, text/event-stream' },
      json: {
        jsonrpc: '2.0',
        id: 1,
        method: 'tools/call',
        params: { name: 'search', arguments: { type: 'Event', limit: 100 } },
      },
    },
  ],
  ['/events'],
  ['/export/Event?format=csv'],
  ['/export/Event?format=json'],
  ['/export/Event?format=parquet'],
]

export const UPLOADS = [
  '/api/soak/wait',
  '/Deal',
  '/rpc',
  '/jsonrpc',
  '/trpc/soak.wait',
  '/mcp',
  '/import/Deal',
  '/batch',
]
