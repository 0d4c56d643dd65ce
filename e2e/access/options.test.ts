import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { startMesh, type TestMesh } from '../support/index.ts'
import {
  at,
  many,
  mcpMessage,
  mcpReply,
  newKey,
  newName,
  newSession,
  read,
  rpcSocket,
  storedIn,
  TENANT_WORKER,
  tally,
} from './test/helpers.ts'

const LIMITS = {
  idle: 6000,
  L0: { perMinute: 2 },
  L2: { perMinute: 500, operations: 2, doSeconds: 1 },
  L3: { burst: 1 },
  routes: { export: 1 },
  sandbox: { seconds: 6 },
  tenants: { L2: 3 },
}

let mesh: TestMesh
beforeAll(async () => {
  mesh = await startMesh({
    only: ['gateway', 'sandbox'],
    workers: { tenant: TENANT_WORKER },
    vars: { tenant: { LIMITS } },
    behindProxy: true,
  })
})
afterAll(() => mesh?.stop())

const ada = { json: { name: 'Ada' } }
const run = (code: string) => mcpMessage('tools/call', { name: 'do', arguments: { code } })

describe('Tenant({ limits })', () => {
  it('changes what it names, in the gateway too, and keeps the rest', async () => {
    const { name, apiKey } = await mesh.tenant()
    const call = at(mesh, name, apiKey)
    const failure = async (code: string) =>
      mcpReply((await call('/mcp', run(code))).body).result.structuredContent.error

    expect((await call('/me')).body).toMatchObject({
      limits: { perMinute: 500, burst: 100, operations: 2, doSeconds: 1 },
      rate: { limit: 500, remaining: 499 },
    })
    expect((await read(mesh.fetch('/'))).limit).toBe(2)
    expect([(await call('/export/Deal')).status, (await call('/export/Deal')).status]).toEqual([
      200, 429,
    ])
    expect((await call('/trpc/Deal.count,Deal.count,Deal.count?batch=1')).status).toBe(400)
    expect(await failure('await new Promise((go) => setTimeout(go, 20_000))')).toBe('timeout')
  })

  it('keeps a do in flight until it ends, though its reply is a stream', async () => {
    const { name, adminKey, apiKey } = await mesh.tenant()
    const [admin, other] = [at(mesh, name, adminKey), at(mesh, name, apiKey)]
    const running = admin(
      '/mcp',
      run(`await $.Deal.create({ name: 'Begun', value: 1 })
      while ((await $.Contact.count()) === 0) await new Promise((go) => setTimeout(go, 50))`),
    )
    await expect.poll(async () => (await other('/Deal')).body.total, { interval: 200 }).toBe(1)

    expect(await admin('/Deal')).toMatchObject({ status: 429, retryAfter: 1 })
    await other('/Contact', ada)
    await running
    expect((await admin('/Deal')).status).toBe(200)
  })

  it('caps the tenants that one L2 key has created, even in a race', async () => {
    const home = await mesh.tenant()
    const names = Array.from({ length: 6 }, newName)
    const create = async (name: string, token = home.apiKey) =>
      (await at(mesh, name, token)('/Contact', ada)).status

    const statuses = await Promise.all(names.map((name) => create(name)))

    expect(tally(statuses)).toEqual({ 201: 3, 403: 3 })
    const [made = '', refused = ''] = [201, 403].map((status) => names[statuses.indexOf(status)])
    expect(await storedIn(mesh, refused)).toEqual([])
    expect(await create(newName(), (await newKey(home)).secret)).toBe(201)
    expect(tally(await many(4, 1, () => create(newName(), home.adminKey)))).toEqual({ 201: 4 })
    await at(mesh, made, home.adminKey)('', { method: 'DELETE', json: { confirm: made } })
    expect(await create(refused)).toBe(201)
  })
})

describe.concurrent('with time', () => {
  it("a visitor's socket and stream end however busy, and a token's go on", async () => {
    const { name, apiKey } = await mesh.tenant()
    using visitor = rpcSocket(mesh, name)
    using holder = rpcSocket(mesh, name)
    const api = await holder.root.authenticate(apiKey)
    const ping = () => [visitor, holder].map(({ root }) => root.$ping().catch(() => {}))
    using _pings = setInterval(ping, 200) as unknown as Disposable
    const headers = { accept: 'text/event-stream' }

    const stream = await at(mesh, 'demo')('/events?cursor=latest', { headers })

    expect(stream.body).toContain('connection_lost')
    expect(await visitor.closed).toBe('connection_lost')
    expect(await api.Contact.count()).toBe(0)
  })

  it('a sandbox, which stores nothing before its first use, is erased', async () => {
    const { tenant, token, call } = await newSession(mesh)
    expect(await storedIn(mesh, tenant)).toEqual([])
    using socket = rpcSocket(mesh, tenant)
    await socket.root.authenticate(token).Contact.create({ name: 'Ada' })
    expect(await storedIn(mesh, tenant)).toContain('store_events')

    expect(await socket.closed).toBe('unauthorized')

    expect((await call('/Contact')).status).toBe(401)
    expect(await storedIn(mesh, tenant)).toEqual([])
  })
})

describe('storage', () => {
  it('stays empty under a name that is only read', async () => {
    const [{ apiKey }, name] = [await mesh.tenant(), newName()]
    const call = at(mesh, name, apiKey)

    for (const path of ['/Contact', '/status', '/events', '/export/Deal', '/import/Deal', '/me']) {
      expect((await call(path)).status).toBe(200)
    }
    await call('/mcp', run('await $.Contact.count()'))
    await call('/Contact', { json: {} })
    await mesh.evict('tenant', 'TenantObject', name)

    expect(await storedIn(mesh, name)).toEqual([])
  })
})
