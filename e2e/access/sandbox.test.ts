import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client'
import { describe, expect, it } from 'vitest'
import { freshAddress, sharedMesh } from '../support/index.ts'
import { at, many, mcpMessage, mcpReply, newName, newSession, read, tally } from './test/helpers.ts'

const mesh = sharedMesh()
const ada = { json: { name: 'Ada' } }
const INITIALIZE = mcpMessage('initialize', {
  protocolVersion: '2025-11-25',
  capabilities: {},
  clientInfo: { name: 'test', version: '1' },
})

describe('a session', () => {
  it('lasts a day, and reaches its own sandbox and the demo alone', async () => {
    const before = Date.now()
    const [{ token, expiresAt, call }, other] = [await newSession(mesh), await newSession(mesh)]

    expect(token).toMatch(/^hly_sess_/)
    expect(Date.parse(expiresAt) - 86_400_000).toBeGreaterThanOrEqual(before)
    expect(Date.parse(expiresAt) - 86_400_000).toBeLessThanOrEqual(Date.now())
    expect((await call('/Contact', ada)).status).toBe(201)
    expect((await other.call('/Contact')).body.total).toBe(0)
    expect((await at(mesh, 'demo', token)('/Contact')).status).toBe(200)
    for (const name of [other.tenant, newName(), 'demo']) {
      expect((await at(mesh, name, token)('/Contact', ada)).status).toBe(403)
    }
  })

  it('cannot be forged, and its sandbox cannot be taken before its first use', async () => {
    const [{ token, tenant, call }, { adminKey }] = [await newSession(mesh), await mesh.tenant()]
    const forged = token.replace(/_\w{32}_/, `_${'x'.repeat(32)}_`)

    expect((await at(mesh, tenant, forged)('/Contact')).status).toBe(401)
    expect((await at(mesh, tenant, adminKey)('/Contact', ada)).status).toBe(403)
    expect((await call('/Contact', ada)).status).toBe(201)
    expect((await at(mesh, tenant, forged)('/Contact')).status).toBe(401)
  })

  it('holds 1,000 entities, however they are written', async () => {
    const { call } = await newSession(mesh)
    const rows = Array.from({ length: 1003 }, (_, n) => ({ name: `Person ${n}` }))
    const { body: job } = await call('/import/Contact', { json: rows })

    await expect
      .poll(async () => (await call(`/import/Contact/${job.id}`)).body, { interval: 500 })
      .toMatchObject({ status: 'done', imported: 1000, errors: 3 })

    const full = {
      status: 403,
      body: { error: 'forbidden', message: expect.stringContaining('full') },
    }
    const operations = [{ id: 'a', method: 'POST', path: '/Contact', body: ada.json }]
    expect(await call('/Contact', ada)).toMatchObject(full)
    expect((await call('/batch', { json: { operations } })).body.results).toMatchObject([full])
    const [{ $id }] = (await call('/Contact')).body.results
    expect((await call(`/Contact/${$id}`, { method: 'PATCH', ...ada })).status).toBe(200)
    await call(`/Contact/${$id}`, { method: 'DELETE' })
    expect((await call('/Contact', ada)).status).toBe(201)
  })
})

describe('starting sessions', () => {
  it('stops at 10 an hour for one address, and MCP then connects without one', async () => {
    const ip = freshAddress()
    const start = () => read(mesh.fetch('/sessions', { method: 'POST', ip }))
    const connect = async () =>
      mcpReply((await read(mesh.fetch('/mcp', { ...INITIALIZE, ip }))).body)

    expect((await connect()).result._meta.session.token).toMatch(/^hly_sess_/)
    const replies = await many(12, 12, start)

    expect(tally(replies.map(({ status }) => status))).toEqual({ 201: 9, 429: 3 })
    const refused = await start()
    expect(refused).toMatchObject({ status: 429, limit: 10, remaining: 0 })
    expect(refused.retryAfter).toBeGreaterThan(3000)
    const { result } = await connect()
    expect([result.serverInfo.name, result._meta?.session]).toEqual(['tenant', undefined])
    expect((await read(mesh.fetch('/', { ip }))).remaining).toBe(30 - 12)
  })

  it.each(['legacy', 'auto'] as const)(
    'is part of connecting for the official client (%s)',
    async (mode) => {
      const offers: { token: string; tenant: string }[] = []
      async function connect(headers: Record<string, string>) {
        const client = new Client({ name: 'test', version: '1' }, { versionNegotiation: { mode } })
        const transport = new StreamableHTTPClientTransport(new URL(`${mesh.url}/mcp`), {
          requestInit: { headers },
          async fetch(url, init) {
            const response = await fetch(url, init)
            if (/"(initialize|server\/discover)"/.test(String(init?.body))) {
              offers.push(mcpReply((await read(response.clone())).body).result._meta?.session)
            }
            return response
          },
        })
        await client.connect(transport)
        const status = await client.callTool({ name: 'fetch', arguments: { type: 'Status' } })
        await client.close()
        return Reflect.get(status.structuredContent as object, 'auth')
      }

      expect(await connect({})).toEqual({ level: 'L0', tenant: 'demo' })
      const [{ token = '', tenant = '' } = {}] = offers
      expect(await connect({ authorization: `Bearer ${token}` })).toEqual({ level: 'L1', tenant })
      expect(offers).toEqual([{ token, tenant, expiresAt: expect.any(String) }, undefined])
    },
  )
})
