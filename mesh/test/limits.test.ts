import { env } from 'cloudflare:workers'
import { createTRPCUntypedClient, httpBatchLink } from '@trpc/client'
import { newWebSocketRpcSession } from 'capnweb'
import superjson from 'superjson'
import { describe, expect, it } from 'vitest'
import {
  BASE,
  batchSession,
  connect,
  networkTransports,
  openSocket,
  transports,
} from './clients.ts'
import { sample } from './sample.ts'

const nested = (levels) => (levels === 0 ? 1 : { a: nested(levels - 1) })
const post = (service, path, body, headers) =>
  service.fetch(BASE + path, { method: 'POST', body, headers })
const MCP_HEADERS = {
  'content-type': 'application/json',
  accept: 'application/json, text/event-stream',
}

describe.each(transports)('over $name', (transport) => {
  it('takes 64 levels of nesting, and no more', async () => {
    await using client = await connect(transport, env.Sample, sample)
    // The input is the object of parameters, which is the first level however it is passed.
    expect(await client.call('values.anything', { value: nested(63) })).toEqual(nested(63))
    expect((await client.refusal('values.anything', { value: nested(64) })).code).toBe(
      'limit_exceeded',
    )
  })

  it('ends a call at the timeout', async () => {
    await using client = await connect(transport, env.Small, sample)
    expect((await client.refusal('wait', { ms: 600_000 })).code).toBe('timeout')
  })

  it('keeps a key such as __proto__ from reaching any prototype', async () => {
    await using client = await connect(transport, env.Sample, sample)
    const value = JSON.parse('{"__proto__": {"polluted": true}, "a": 1}')
    const result = await client.call('values.anything', { value }).catch((error) => error)
    expect(result.polluted).toBeUndefined()
    expect(result.code).not.toBe('internal_error')
  })
})

describe('the size of a body', () => {
  const withoutLength = (text) => new Blob([text]).stream().pipeThrough(new TransformStream())

  it.each(['/api/values/anything', '/rpc', '/trpc/values.anything', '/mcp', '/jsonrpc'])(
    'is refused at %s, whether or not it is declared',
    async (path) => {
      const text = JSON.stringify({ value: 'x'.repeat(2000) })
      for (const body of [text, withoutLength(text)]) {
        const response = await post(env.Small, path, body, MCP_HEADERS)
        expect(response.status).toBe(413)
        expect(await response.text()).toContain('payload_too_large')
      }
    },
  )

  it('may be 10 MB by default', async () => {
    const bodyOf = (bytes) => `{"text":"a","padding":"${'x'.repeat(bytes - 25)}"}`
    expect((await post(env.Sample, '/notes', bodyOf(10 * 2 ** 20))).status).toBe(201)
    expect((await post(env.Sample, '/notes', bodyOf(10 * 2 ** 20 + 1))).status).toBe(413)
  })

  it.each(networkTransports.filter(({ name }) => name.includes('socket')))(
    'is counted in bytes over $name',
    async (transport) => {
      await using client = await connect(transport, env.Small, sample)
      expect(await client.call('values.anything', { value: 'x'.repeat(1500) })).toHaveLength(1500)
      const refusal = await client.refusal('values.anything', { value: '€'.repeat(700) })
      expect(refusal.code).toBe('payload_too_large')
    },
  )
})

describe('a batch', () => {
  const times = (count, make) => Array.from({ length: count }, (_, at) => make(at))
  const jsonRpc = (count) =>
    JSON.stringify(times(count, (id) => ({ jsonrpc: '2.0', id, method: 'whoami' })))

  it('holds 1,000 JSON-RPC calls by default', async () => {
    expect(await (await post(env.Sample, '/jsonrpc', jsonRpc(1000))).json()).toHaveLength(1000)
    const refused = await post(env.Sample, '/jsonrpc', jsonRpc(1001))
    expect(refused.status).toBe(400)
    expect((await refused.json()).error.data.error).toBe('limit_exceeded')
  })

  it('is limited on tRPC', async () => {
    const fetch = (url, init) => env.Small.fetch(url, init)
    const links = [httpBatchLink({ url: `${BASE}/trpc`, transformer: superjson, fetch })]
    const client = createTRPCUntypedClient({ links })
    const batch = (count) => Promise.all(times(count, () => client.query('whoami')))
    expect(await batch(3)).toHaveLength(3)
    await expect(batch(4)).rejects.toMatchObject({ data: { error: 'limit_exceeded' } })
  })

  it("is limited on Cap'n Web, the calls that map() makes included", async () => {
    const batch = (count, api = batchSession(env.Small)) =>
      Promise.all(times(count, () => api.whoami()))
    expect(await batch(3)).toHaveLength(3)
    await expect(batch(4)).rejects.toThrow('400')
    const api = batchSession(env.Small)
    const mapped = async () => api.notes.list(5).map((note) => api.notes.get(note.id))
    await expect(mapped()).rejects.toMatchObject({ code: 'limit_exceeded' })
  })
})

describe('a stream that is collected into an array', () => {
  it('may be as long as a body, and no longer', async () => {
    const count = async (to) => {
      const call = { jsonrpc: '2.0', id: 1, method: 'streams.count', params: [to] }
      return (await post(env.Small, '/jsonrpc', JSON.stringify(call))).json()
    }
    // An item counts as 41 or 42 of the 2,000 bytes.
    expect((await count(47)).result).toHaveLength(47)
    expect((await count(48)).error.data.error).toBe('payload_too_large')
  })
})

describe('a socket', () => {
  it('refuses a call past those in flight, and serves on', async () => {
    using api = newWebSocketRpcSession(await openSocket(env.Small, '/rpc'))
    const outcomes = await Promise.allSettled([1, 2, 3].map(() => api.wait(600_000)))
    expect(outcomes.map(({ reason }) => reason.code)).toEqual([
      'timeout',
      'timeout',
      'limit_exceeded',
    ])
    expect(await api.values.sum([1])).toBe(1)
  })

  it('has 1,000 calls in flight by default', async () => {
    using api = newWebSocketRpcSession(await openSocket(env.Sample, '/rpc'))
    const hang = (at) => api.hang(`in flight ${at}`).catch(() => {})
    for (let at = 1; at < 1000; at++) hang(at)
    expect(await api.values.sum([1])).toBe(1)
    hang(1000)
    await expect(async () => api.values.sum([1])).rejects.toMatchObject({ code: 'limit_exceeded' })
  })

  it('closes when idle', async () => {
    const socket = await openSocket(env.Sleepy, '/rpc')
    const closed = await new Promise((resolve) => socket.addEventListener('close', resolve))
    expect(closed.code).toBe(1000)
  })

  it('closes on a malformed message, saying why', async () => {
    const socket = await openSocket(env.Sample, '/rpc')
    socket.send('["push", nonsense')
    const closed = await new Promise((resolve) => socket.addEventListener('close', resolve))
    expect(closed.reason).toBe('invalid_request')
  })
})

describe('a malformed request', () => {
  it.each(['/api/notes/add', '/rpc', '/trpc/notes.add', '/mcp', '/jsonrpc'])(
    'to %s gets a 400 with a code',
    async (path) => {
      const response = await post(env.Sample, path, '{"text": ', MCP_HEADERS)
      expect(response.status).toBe(400)
      const text = await response.text()
      expect(text).toContain('invalid_request')
      expect(text).not.toMatch(/stack|\.js:\d/)
    },
  )

  it.each(['/api/notes/add?text=a', '/notes/add?text=a', '/trpc/notes.add'])(
    'that would mutate by GET %s gets 405',
    async (path) => {
      const response = await env.Sample.fetch(BASE + path)
      expect(response.status).toBe(405)
      expect(await response.text()).toContain('method_not_allowed')
    },
  )

  it('nested far too deeply is refused without exhausting the stack', async () => {
    const deep = `${'['.repeat(200_000)}${']'.repeat(200_000)}`
    const bodies = {
      '/api/values/anything': `{"value":${deep}}`,
      '/trpc/values.anything': `{"json":{"value":${deep}}}`,
      '/rpc': `["push",["pipeline",0,["values","anything"],[${deep}]]]\n["pull",1]`,
    }
    for (const [path, body] of Object.entries(bodies)) {
      const response = await post(env.Sample, path, body, MCP_HEADERS)
      expect([path, response.status]).toEqual([path, 400])
    }
  })
})
