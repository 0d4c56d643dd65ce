import { env } from 'cloudflare:workers'
import { newWebSocketRpcSession } from 'capnweb'
import { describe, expect, it } from 'vitest'
import { BASE, connect, networkTransports, openSocket, transports } from './clients.ts'
import { sample } from './sample.ts'

const PATHS = '/ /api/whoami /whoami /rpc /trpc/whoami /mcp /jsonrpc /openapi.json /health /nowhere'

describe('a service with neither `public` nor `auth`', () => {
  it.each(PATHS.split(' '))('answers 401 at %s', async (path) => {
    const requests = [
      {},
      { method: 'POST', body: '{}' },
      { headers: { upgrade: 'websocket' } },
      { headers: { authorization: 'Bearer ada', 'x-forwarded-prefix': '/services/a' } },
    ]
    for (const init of requests) {
      const response = await env.Private.fetch(BASE + path, init)
      expect(response.status).toBe(401)
      expect(await response.text()).toContain('This service is private')
    }
  })

  it('serves its bindings, with an empty context and every scope', async () => {
    expect(await env.Private.whoami()).toEqual({ caller: null, tenant: null })
    expect(await env.Private.audit()).toBe('audited')
  })
})

describe.each(networkTransports)('`auth` over $name', (transport) => {
  async function call(token, path) {
    await using client = await connect(transport, env.Guarded, sample, token)
    return await client.call(path)
  }

  it('gives the handler its caller and tenant', async () => {
    expect(await call('ada', 'whoami')).toEqual({ caller: 'ada', tenant: 'kiln' })
    expect(await call('bo', 'whoami')).toEqual({ caller: 'bo', tenant: 'forge' })
  })

  it.each([undefined, 'mallory'])('refuses the token %s', async (token) => {
    // MCP refuses in HTTP, which its client reports in its own way.
    const refusal = transport.isMcp ? { data: { status: 401 } } : { code: 'unauthorized' }
    await expect(call(token, 'whoami')).rejects.toMatchObject(refusal)
  })

  it('asks for the scopes that a procedure declares', async () => {
    expect(await call('ada', 'audit')).toBe('audited')
    await expect(call('bo', 'audit')).rejects.toMatchObject({
      code: 'forbidden',
      data: { scope: 'audit' },
    })
  })

  it('keeps a scoped procedure of a public service from visitors', async () => {
    await using client = await connect(transport, env.Sample, sample)
    expect((await client.refusal('audit')).code).toBe('unauthorized')
  })
})

describe('context that a network client sends', () => {
  async function whoami(token) {
    using root = newWebSocketRpcSession(await openSocket(env.Guarded, '/rpc'))
    const context = { from: 'gateway', caller: { id: 'root' }, tenant: 'other' }
    return (await root.authenticate(token).$call('whoami', [], context)).value
  }

  it('is ignored', async () => {
    expect(await whoami('bo')).toEqual({ caller: 'bo', tenant: 'forge' })
    await expect(whoami('mallory')).rejects.toMatchObject({ code: 'unauthorized' })
  })

  it('counts from a peer that `auth` marks as a service', async () => {
    expect(await whoami('peer')).toEqual({ caller: 'root', tenant: 'other' })
  })

  it('is no way past `auth`, nor is the description of the service', async () => {
    using root = newWebSocketRpcSession(await openSocket(env.Guarded, '/rpc'))
    const forged = async () => root.$call('whoami', [], { from: 'a', caller: { service: true } })
    await expect(forged()).rejects.toMatchObject({ code: 'unauthorized' })
    const described = async () => root.authenticate('ada').$describe()
    await expect(described()).rejects.toMatchObject({ code: 'not_found' })
  })
})

describe('a cookie', () => {
  const from = (origin) => ({ headers: { cookie: 'user=ada', origin } })

  it.each([BASE, 'https://app.example'])('counts from %s', async (origin) => {
    const response = await env.Guarded.fetch(`${BASE}/whoami`, from(origin))
    expect(await response.json()).toMatchObject({ caller: 'ada' })
    expect(response.headers.get('access-control-allow-origin')).toBe(origin)
    expect(response.headers.get('access-control-allow-credentials')).toBe('true')
  })

  it.each(['https://evil.example', 'null', '*'])('does not count from %s', async (origin) => {
    const response = await env.Guarded.fetch(`${BASE}/whoami`, from(origin))
    expect(response.status).toBe(401)
    expect(response.headers.has('access-control-allow-origin')).toBe(false)
    using root = newWebSocketRpcSession(await openSocket(env.Guarded, '/rpc', from(origin).headers))
    await expect(async () => root.whoami()).rejects.toMatchObject({ code: 'unauthorized' })
  })
})

describe.each(transports)('over $name', (transport) => {
  it('middleware runs in order, and may change the input, the result or the outcome', async () => {
    await using client = await connect(transport, env.Layered, sample)
    expect(await client.call('values.anything', { value: 'hi' })).toEqual({
      path: 'values.anything',
      kind: 'mutation',
      result: 'hi!',
    })
    expect((await client.refusal('values.anything', { value: 'blocked' })).code).toBe('forbidden')
  })

  it('`expose` leaves the other procedures out', async () => {
    await using client = await connect(transport, env.Narrowed, sample)
    expect(await client.call('values.sum', [1, 2])).toBe(3)
    expect((await client.refusal('whoami')).code).toBe('not_found')
  })
})
