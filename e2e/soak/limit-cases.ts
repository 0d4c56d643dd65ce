import type { TestTenant } from '../support/client.ts'
import { range } from './trial.ts'

export interface Exchange {
  path: string
  body?: string
  /** Messages to send on a WebSocket. */
  socket?: string[]
  headers?: Record<string, string>
  isAnonymous?: boolean
}

interface Bound {
  most: number
  make(size: number, tenant: TestTenant): Exchange
  /** The code or message of the error one past `most`. */
  code: string
  /** Left to the full soak. */
  isSlow?: boolean
}

const BYTES = 10 * 1024 * 1024
const PARTS = 500_000
const UNTYPED = { 'content-type': 'text/plain' }
const json = JSON.stringify
const list = (length: number, item: (at: number) => string) => range(length).map(item).join()

/** Each transport's request for one call, whose one argument is given as JSON. */
const CALLS: Record<string, (path: string, argument: string) => Exchange> = {
  REST: (path, argument) => ({ path: `/api/${path.replace('.', '/')}`, body: `[${argument}]` }),
  'JSON-RPC': (path, argument) => ({ path: '/jsonrpc', body: jsonRpc(path, argument) }),
  'a JSON-RPC socket': (path, argument) => ({
    path: '/jsonrpc',
    socket: [jsonRpc(path, argument)],
  }),
  MCP: (_, argument) => tool('search', `{"type":"Deal","filter":${argument}}`),
  tRPC: (path, argument) => ({ path: `/trpc/${path}`, body: `{"json":{"filter":${argument}}}` }),
  "Cap'n Web": (path, argument) => ({ path: '/rpc', body: capnWeb(path, argument).join('\n') }),
  "a Cap'n Web socket": (path, argument) => ({ path: '/rpc', socket: capnWeb(path, argument) }),
}

function jsonRpc(path: string, argument: string): string {
  return `{"jsonrpc":"2.0","id":1,"method":"${path}","params":[${argument}]}`
}

function capnWeb(path: string, argument: string, id = 1): string[] {
  return [`["push",["pipeline",0,${json(path.split('.'))},[${argument}]]]`, `["pull",${id}]`]
}

function tool(name: string, given: string): Exchange {
  const params = `{"name":"${name}","arguments":${given}}`
  return { path: '/mcp', body: `{"jsonrpc":"2.0","id":1,"method":"tools/call","params":${params}}` }
}

/** A count, padded with spaces to an exact size. */
function padded(call: (typeof CALLS)[string], bytes: number): Exchange {
  const { body, socket } = call('Deal.count', '{}')
  return call('Deal.count', `{${' '.repeat(bytes - (body ?? socket?.[0] ?? '').length)}}`)
}

const count = (filter: object): Exchange => ({ path: '/api/Deal/count', body: json({ filter }) })
const event = (data: string): Exchange => ({
  path: '/Event',
  body: `{"name":"a","type":"b","data":${data}}`,
})
const preview = (body: string): Exchange => ({
  path: '/import/Deal/preview',
  body,
  headers: UNTYPED,
})
const batch = (...operations: object[]): Exchange => ({
  path: '/batch',
  body: json({ operations }),
})
const filterBound = (most: number, make: (size: number) => object): Bound => ({
  most,
  make: (size) => count(make(size)),
  code: 'invalid_filter',
})
const SORTABLE = 'name value stage currency source nextStep wonReason lostReason createdAt'.split(
  ' ',
)
const nested = (levels: number): object =>
  levels > 0 ? { $and: [nested(levels - 1)] } : { value: 1 }
const reads = (length: number) => `[${list(length, () => jsonRpc('Deal.count', '{}'))}]`

export const BOUNDS: Record<string, Bound> = {
  ...Object.fromEntries(
    Object.entries(CALLS).map(([name, call]) => [
      `bytes over ${name}`,
      { most: BYTES, make: (size: number) => padded(call, size), code: 'payload_too_large' },
    ]),
  ),
  'objects, arrays and fields in a body': {
    most: PARTS,
    // Fields that begin with `$` are ignored on input.
    make: (size) => ({ path: '/Deal', body: `{"value":1,"$id":[${list(size - 4, () => '{}')}]}` }),
    code: 'payload_too_large',
  },
  'bytes in an import': {
    most: BYTES,
    make: (size) => preview('value\n1'.padEnd(size, `\n${' '.repeat(999)}`)),
    code: 'payload_too_large',
  },
  'rows in an import': {
    most: 250_000,
    make: (size) => preview(`value${'\n1'.repeat(size)}`),
    code: 'payload_too_large',
    isSlow: true,
  },
  'objects, arrays and fields in a JSON import': {
    most: 1_500_000,
    make: (size) => preview(`[{"value":1,"other":[${list(size - 5, () => '{}')}]}]`),
    code: 'invalid_request',
    isSlow: true,
  },
  'fields in an imported row': {
    most: 20_000,
    make: (size) => preview(`[{"value":1,${list(size - 1, (n) => `"f${n}":0`)}}]`),
    code: 'A row may have 20000 fields.',
  },
  'levels in a json field': {
    most: 64,
    make: (size) => ({
      ...preview(`[{"name":"a","type":"b","data":${'['.repeat(size)}${']'.repeat(size)}}]`),
      path: '/import/Event/preview',
    }),
    code: 'data: Expected JSON data, nested 64 deep at most.',
  },
  'bytes in an entity': {
    most: 512 * 1024,
    make: (size) => ({
      path: '/Deal',
      body: json({ value: 1, stage: 'Lead', name: 'x'.repeat(size - 36) }),
    }),
    code: 'payload_too_large',
  },
  'levels in an input': {
    most: 64,
    make: (size) => ({
      path: '/Deal',
      body: `{"value":1,"$id":${'['.repeat(size - 1)}${']'.repeat(size - 1)}}`,
    }),
    code: 'limit_exceeded',
  },
  'calls in a batch': {
    most: 1000,
    make: (size) => ({ path: '/jsonrpc', body: reads(size) }),
    code: 'entity_limit_exceeded',
  },
  'operations in a batch': {
    most: 1000,
    make(size) {
      const create = { method: 'POST', path: '/Deal', body: { value: 1 } }
      return batch(...range(size).map((n) => ({ id: `${n}`, ...create })))
    },
    code: 'entity_limit_exceeded',
  },
  "characters in an operation's id": {
    most: 200,
    make: (size) => batch({ id: 'x'.repeat(size), method: 'GET', path: '/Deal' }),
    code: 'invalid_request',
  },
  'sign-ins in a batch': {
    most: 10,
    make: (size, { apiKey }) => ({
      path: '/rpc',
      body: range(size)
        .flatMap((n) => capnWeb('authenticate', json(apiKey), n + 1))
        .join('\n'),
    }),
    code: 'limit_exceeded',
  },
  'entities in a page': {
    most: 100,
    make: (size) => ({ path: `/Deal?limit=${size}` }),
    code: 'limit_exceeded',
  },
  'events in a page': {
    most: 1000,
    make: (size) => ({ path: `/events?limit=${size}` }),
    code: 'limit_exceeded',
  },
  'fields in a sort': {
    most: 8,
    make: (size) => ({ path: `/Deal?sort=${SORTABLE.slice(0, size)}` }),
    code: 'invalid_sort',
  },
  'conditions in a filter': filterBound(500, (size) => ({
    $or: range(size).map((value) => ({ value })),
  })),
  'levels in a filter': filterBound(16, nested),
  'segments in a path': filterBound(3, (size) => ({
    [`contact.${'manager.'.repeat(size - 2)}name`]: 'a',
  })),
  "characters in a filter's values": filterBound(600_000, (size) => ({
    name: { $in: ['x'.repeat(size - 3)] },
  })),
  'words in $text': filterBound(32, (size) => ({ $text: list(size, (n) => `word${n}`) })),
  'characters in $regex': filterBound(256, (size) => ({ name: { $regex: 'a'.repeat(size) } })),
  // Each letter is one instruction, and a program has two of its own.
  'instructions in $regex': filterBound(2500, (size) => ({
    name: { $regex: `a{1000}b{1000}c{${size - 2002}}` },
  })),
  'characters in an idempotency key': {
    most: 255,
    make: (size) => ({ ...event('1'), headers: { 'idempotency-key': 'k'.repeat(size) } }),
    code: 'invalid_request',
  },
  'characters of code for `do`': {
    most: 100_000,
    make: (size) => tool('do', json({ code: '1'.padEnd(size) })),
    code: 'payload_too_large',
  },
  'characters in the result of `do`': {
    most: 8 * 1024 * 1024,
    make: (size) => tool('do', json({ code: `return 'x'.repeat(${size - 2})` })),
    code: 'payload_too_large',
  },
  'bytes in a cache key': {
    most: 400,
    make: (size) => ({
      path: '/api/soak/cached',
      body: json(['é'.repeat(100).padEnd(size - 100)]),
    }),
    code: 'invalid_request',
  },
}

const ROOM = BYTES - 1000
const filled = (item: string) => `${item},`.repeat(ROOM / (item.length + 1) - 1) + item
/** JSON within the limit on bytes that takes many times its size once it is parsed and copied. */
const SHAPES: Record<string, () => string> = {
  '3 million objects': () => `{"a":[[${filled('{}')}]]}`,
  '5 million levels': () => `{"a":${'['.repeat(ROOM / 2)}${']'.repeat(ROOM / 2)}}`,
  '5 million numbers': () => `{"name":{"$in":[${filled('0')}]}}`,
  '1 million keys': () => `{${list(1_000_000, (n) => `"${n.toString(36)}_":0`)}}`,
  'as many objects as are allowed': () => `{"a":[[${list(PARTS - 30, () => '{}')}]]}`,
  'as many keys as are allowed': () =>
    `{${list(PARTS / 2 - 30, (n) => `"${n.toString(36)}_":{}`)}}`,
}

const PLACES: Record<string, (shape: string) => Exchange> = {
  ...Object.fromEntries(
    Object.entries(CALLS).map(([name, call]) => [
      name,
      (shape: string) => call('Deal.count', shape),
    ]),
  ),
  'a create': (body) => ({ path: '/Deal', body }),
  'a json field': event,
  'a batch': (shape) => ({
    path: '/batch',
    body: `{"atomic":true,"operations":[{"id":"a","method":"POST","path":"/Deal","body":${shape}}]}`,
  }),
  'an import': (shape) => preview(`[${shape}]`),
  'a CSV cell': (shape) => ({
    path: '/import/Event/preview',
    headers: UNTYPED,
    body: `name,type,data\na,b,"${shape.slice(0, ROOM).replaceAll('"a"', '""a""')}"`,
  }),
  "a visitor's MCP": (shape) => ({ path: '/mcp', body: shape, isAnonymous: true }),
  "a feed's first message": (shape) => ({ path: '/events', socket: [shape], isAnonymous: true }),
}

/** Each is given the id of an Event of 500 KB. */
export const SWELLING: Record<string, (large: string) => Exchange> = {
  ...Object.fromEntries(
    Object.entries(PLACES).flatMap(([place, make]) =>
      Object.entries(SHAPES).map(([name, shape]) => [`${name} in ${place}`, () => make(shape())]),
    ),
  ),
  "10 million lines in a Cap'n Web batch": () => ({ path: '/rpc', body: '\n'.repeat(ROOM) }),
  '500 MB of replies to a JSON-RPC batch': (id) => ({
    path: '/jsonrpc',
    body: `[${list(1000, () => jsonRpc('Event.get', json(id)))}]`,
  }),
  "500 MB of replies to a Cap'n Web batch": (id) => ({
    path: '/rpc',
    body: range(1000)
      .flatMap((n) => capnWeb('Event.get', json(id), n + 1))
      .join('\n'),
  }),
  '250 MB of replies to a tRPC batch': (id) => ({
    path: `/trpc/${list(500, () => 'Event.get')}?batch=1`,
    body: json({ ...range(500).map(() => ({ json: { id } })) }),
  }),
  '500 MB of replies to a batch of operations': (id) => ({
    path: '/batch',
    body: json({
      operations: range(1000).map((n) => ({ id: `${n}`, method: 'GET', path: `/Event/${id}` })),
    }),
  }),
}
