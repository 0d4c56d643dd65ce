import { createHash } from 'node:crypto'
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest'
import { Headlessly } from '../../bindings/sdk/index.ts'
import { type Call, freshAddress, startMesh, type TestMesh } from '../support/index.ts'
import {
  at,
  batchBody,
  heldRequest,
  many,
  mcpMessage,
  newKey,
  newName,
  newSession,
  read,
  rpcSocket,
  tally,
  UNLIMITED,
} from './test/helpers.ts'

// A mesh of its own, because these tests evict objects that every address shares.
let mesh: TestMesh
beforeAll(async () => {
  mesh = await startMesh({ only: ['gateway', 'tenant'], behindProxy: true })
})
afterAll(() => mesh?.stop())

const evict = (name: string) => mesh.evict('tenant', 'TenantObject', name)
const shardOf = (ip: string) => {
  const shard = createHash('sha256').update(ip).digest().readUint8() % 32
  return `@addresses:${shard.toString(16).padStart(2, '0')}`
}
const statusesOf = (replies: { status: number }[]) => tally(replies.map(({ status }) => status))

const COUNT = '["push",["pipeline",0,["Contact","count"],[]]]\n["pull",1]'
const TRANSPORTS: [string, Call][] = [
  ['/Contact?limit=1', {}],
  ['/Contact?limit=1', { lens: 'crm' }],
  ['/rpc', { method: 'POST', body: COUNT }],
  ['/trpc/Contact.count,Deal.count?batch=1', {}],
  ['/jsonrpc', { json: { jsonrpc: '2.0', id: 1, method: 'Contact.count' } }],
  ['/mcp', mcpMessage('tools/call', { name: 'fetch', arguments: { type: 'Schema' } })],
]
const spread = (call: ReturnType<typeof at>, total: number) =>
  many(total, 3, (n) => call(...(TRANSPORTS[n % TRANSPORTS.length] as [string, Call])))

async function expectAllRefused(call: ReturnType<typeof at>, limit: number) {
  for (const reply of await spread(call, TRANSPORTS.length)) {
    expect(reply).toMatchObject({ status: 429, limit, remaining: 0 })
    expect(reply.retryAfter).toBeGreaterThanOrEqual(1)
    expect(reply.retryAfter).toBeLessThanOrEqual(60)
  }
}

/** Makes calls on one socket, which is the quickest way to use up a minute's. */
async function callOnSocket(name: string, token: string, total: number, width = 20) {
  using socket = rpcSocket(mesh, name)
  const api = await socket.root.authenticate(token)
  const outcome = (call: Promise<unknown>) =>
    call.then(
      () => 'ok',
      ({ code }) => code,
    )
  return tally(await many(total, width, () => outcome(api.schema('Deal'))))
}

describe('the rolling minute', () => {
  it('refuses request 31 at L0, across transports and an eviction', async () => {
    const ip = freshAddress()
    const visitor = at(mesh, 'demo', undefined, ip)
    await spread(at(mesh, 'demo'), 1)

    const before = await spread(visitor, 18)
    await evict(shardOf(ip))
    const after = await spread(visitor, 12)

    expect(statusesOf([...before, ...after])).toEqual({ 200: 30 })
    const remaining = [...before, ...after].map((reply) => reply.remaining)
    expect(remaining.sort((a, b) => a - b)).toEqual([...Array(30).keys()])
    await expectAllRefused(visitor, 30)
    expect((await at(mesh, 'other', undefined, ip)('/Schema')).status).toBe(429)
    expect((await read(mesh.fetch('/', { ip }))).status).toBe(429)
    expect(await at(mesh, 'demo')('/Contact')).toMatchObject({ status: 200, remaining: 29 })
  })

  it('refuses request 101 at L1, across transports, tenants and an eviction', async () => {
    const { tenant, token, call } = await newSession(mesh)

    const replies = [...(await spread(call, 12)), ...(await spread(at(mesh, 'demo', token), 6))]
    await evict(tenant)

    expect(statusesOf(replies)).toEqual({ 200: 18 })
    expect(await callOnSocket(tenant, token, 83)).toEqual({ ok: 82, rate_limited: 1 })
    await expectAllRefused(call, 100)
  })

  it('refuses request 1,001 at L2, and no other key or tenant', async () => {
    const [home, other, second] = [await mesh.tenant(), await mesh.tenant(), newName()]
    const [atHome, away] = [at(mesh, home.name, home.apiKey), at(mesh, second, home.apiKey)]

    const replies = [...(await spread(atHome, 12)), ...(await spread(away, 12))]
    expect(await callOnSocket(second, home.apiKey, 76)).toEqual({ ok: 76 })
    await evict(home.name)

    expect(statusesOf(replies)).toEqual({ 200: 24 })
    expect(await callOnSocket(home.name, home.apiKey, 901)).toEqual({ ok: 900, rate_limited: 1 })
    await expectAllRefused(atHome, 1000)
    await expectAllRefused(away, 1000)
    const sibling = at(mesh, home.name, (await newKey(home)).secret)
    expect(await sibling('/Contact')).toMatchObject({ status: 200, remaining: 999 })
    expect(await read(other.fetch('/Contact'))).toMatchObject({ status: 200, remaining: 999 })
  })

  it('never refuses L3, and says so in its headers', async () => {
    const { name, adminKey } = await mesh.tenant()

    expect(await callOnSocket(name, adminKey, 1100, 150)).toEqual({ ok: 1100 })
    const reply = await at(mesh, name, adminKey)('/Contact')
    expect(reply).toMatchObject({ limit: UNLIMITED, remaining: UNLIMITED })
  })

  it.each([
    ['L0', 30],
    ['L1', 100],
  ])('admits exactly the limit of a flood at %s', async (level, limit) => {
    const session = level === 'L1' ? await newSession(mesh) : undefined
    const call = session?.call ?? at(mesh, 'demo', undefined, freshAddress())
    const replies: Awaited<ReturnType<typeof call>>[] = []

    // Some of a wave are refused for the burst alone, so waves go on until the minute's are gone.
    for (let wave = 0; wave < 12 && !replies.some(({ retryAfter }) => retryAfter > 1); wave++) {
      replies.push(...(await many(limit + 20, limit + 20, () => call('/Schema/Deal'))))
    }

    expect(statusesOf(replies)).toEqual({ 200: limit, 429: replies.length - limit })
  })

  it('neither runs nor counts a refused request, and says when to come back', async () => {
    const { call } = await newSession(mesh)
    const start = Math.floor(Date.now() / 1000)
    const first = await call('/import/Contact', { json: [] })
    const end = Math.ceil(Date.now() / 1000)
    await many(4, 1, () => call('/import/Contact', { json: [] }))

    const refused = await call('/import/Contact', { json: [{ name: 'Ada' }] })

    expect(first.reset).toBeGreaterThanOrEqual(start + 60)
    expect(first.reset).toBeLessThanOrEqual(end + 60)
    expect(refused).toMatchObject({ status: 429, limit: 5, remaining: 0, reset: first.reset })
    expect(refused.body).toEqual({
      error: 'rate_limited',
      message: `Rate limit exceeded. Retry after ${refused.retryAfter} seconds.`,
    })
    const jobs = await call('/import/Contact')
    expect(jobs.remaining).toBe(94)
    expect(jobs.body.results.filter(({ total }: { total: number }) => total > 0)).toEqual([])
  })
})

describe('what counts for an address', () => {
  it('includes bad tokens on every path, and leaves good ones alone', async () => {
    const [{ name, apiKey }, ip] = [await mesh.tenant(), freshAddress()]
    const guess = (n: number) => `hly_sk_${`${n}`.padStart(32, 'x')}_${n % 2 ? name : 'elsewhere'}`
    const paths = [`/~${name}/Contact`, '/~demo/Contact', '/mcp', '/operator/keys', '/']

    const replies = await many(28, 2, (n) =>
      read(mesh.fetch(paths[n % 5] ?? '', { ip, token: guess(n) })),
    )
    const inBand = await at(
      mesh,
      name,
      undefined,
      ip,
    )('/rpc', { method: 'POST', body: batchBody(guess(1)) })
    using socket = rpcSocket(mesh, name, { 'x-forwarded-for': ip })

    expect(statusesOf(replies)).toEqual({ 401: 28 })
    expect(inBand).toMatchObject({ remaining: 1, body: expect.stringContaining('"unauthorized"') })
    await expect(async () => socket.root.authenticate(guess(1))).rejects.toMatchObject({
      code: 'rate_limited',
      data: { retryAfter: expect.any(Number) },
    })
    expect((await at(mesh, name, guess(1), ip)('/Contact')).status).toBe(429)
    expect((await at(mesh, name, apiKey, ip)('/Contact')).status).toBe(200)
    const batch = await at(
      mesh,
      name,
      undefined,
      ip,
    )('/rpc', { method: 'POST', body: batchBody(apiKey, 3) })
    expect(batch).toMatchObject({ status: 200, limit: 1000, remaining: 998 })
  })

  it('takes an IPv6 /64 for one address', async () => {
    const remaining = async (ip: string) =>
      (await at(mesh, 'demo', undefined, ip)('/Schema')).remaining

    expect(await remaining('2001:db8:0:7::1')).toBe(29)
    expect(await remaining('2001:0db8::7:a:b:c:d')).toBe(28)
    expect(await remaining('2001:db8:0:8::1')).toBe(29)
  })

  it('leaves out the open routes, which have limits of their own', async () => {
    const ip = freshAddress()
    const verify = () =>
      read(mesh.fetch('/claim/verify', { ip, json: { token: 'a', idToken: 'b' } }))

    expect(statusesOf(await many(11, 1, verify))).toEqual({ 401: 10, 429: 1 })
    expect(await read(mesh.fetch('/health', { ip }))).toMatchObject({ limit: 600, remaining: 599 })
    expect(await at(mesh, 'demo', undefined, ip)('/health')).toMatchObject({
      limit: 600,
      remaining: 598,
    })
    expect((await at(mesh, 'demo', undefined, ip)('/Schema')).remaining).toBe(29)
  })
})

describe('an open route', () => {
  it.each([
    ['/health', 600],
    ['/.well-known/jwks.json', 1200],
    ['/webhooks/stripe', 600],
    ['/~demo/auth/providers', 60],
    ['/~demo/auth/oauth2/token', 120],
  ])('lets one address ask for %s %i times', async (path, limit) => {
    const ip = freshAddress()

    const replies = await many(limit + 1, 8, () => read(mesh.fetch(path, { ip })))

    expect(replies.filter(({ status }) => status === 429)).toMatchObject([{ limit, remaining: 0 }])
  })
})

describe('the burst', () => {
  it.each([
    ['L0', 10, 30],
    ['L1', 30, 100],
    ['L2 on another tenant', 100, 1000],
  ])('lets %s have %i requests in flight', async (level, burst, limit) => {
    const ip = freshAddress()
    const { tenant, token } =
      level === 'L0'
        ? { tenant: 'demo', token: undefined }
        : level === 'L1'
          ? await newSession(mesh)
          : { tenant: newName(), token: (await mesh.tenant()).apiKey }
    const hold = () => heldRequest(mesh, `/~${tenant}/api/Contact/count`, { token, ip })

    const held = Array.from({ length: burst + 1 }, hold)
    const refused = await Promise.race(held.map(({ reply }) => reply))
    for (const { finish } of held) finish()

    expect(refused).toMatchObject({ status: 429, retryAfter: 1, remaining: 0, limit })
    const replies = await Promise.all(held.map(({ reply }) => reply))
    expect(statusesOf(replies)).toEqual({ 200: burst, 429: 1 })
    const next = await at(mesh, tenant, token, ip)('/Schema')
    expect(next).toMatchObject({ status: 200, remaining: limit - burst - 1 })
  })

  it('is waited out by the SDK, with jitter', async () => {
    const { tenant, token } = await newSession(mesh)
    const hold = () => heldRequest(mesh, `/~${tenant}/api/Contact/count`, { token })
    const held = Array.from({ length: 31 }, hold)
    await Promise.race(held.map(({ reply }) => reply))
    using warned = vi.spyOn(console, 'warn').mockImplementationOnce(() => {
      for (const { finish } of held) finish()
    })
    using _random = vi.spyOn(Math, 'random').mockReturnValue(0.3)

    const $ = Headlessly({ tenant, apiKey: token, endpoint: mesh.url })

    expect(await $.Contact.create({ name: 'Ada' })).toMatchObject({ name: 'Ada' })
    expect(warned.mock.calls[0]?.[0]).toContain('Trying again in 1.3 s')
    expect(await $.Contact.count()).toBe(1)
  })
})

describe('limits for one route', () => {
  const batch = { json: { operations: [{ id: 'a', method: 'GET', path: '/Contact' }] } }

  it.each<[string, number, Call]>([
    ['/batch', 10, batch],
    ['/import/Contact', 5, { json: [{ name: 'Ada' }] }],
    ['/import/Contact/preview', 30, { json: [{ name: 'Ada' }] }],
    ['/export/Contact', 10, {}],
    ['/events', 60, {}],
  ])('allow %s %i times, and a refusal costs nothing', async (path, limit, init) => {
    const { call } = await newSession(mesh)

    const replies = await many(limit, 1, () => call(path, init))

    expect(replies.map(({ status, remaining }) => [status < 300, remaining])).toEqual(
      replies.map((_, n) => [true, limit - n - 1]),
    )
    expect(await call(path, init)).toMatchObject({ status: 429, limit, remaining: 0 })
    expect(await call('/Contact')).toMatchObject({ status: 200, limit: 100, remaining: 99 - limit })
  })

  it('hold at L3 too, on any tenant and by any transport, but for batches', async () => {
    const [{ name, adminKey }, other] = [await mesh.tenant(), newName()]
    const [home, away] = [at(mesh, name, adminKey), at(mesh, other, adminKey)]
    const list = { jsonrpc: '2.0', id: 1, method: 'events.list' }
    using socket = rpcSocket(mesh, other)
    const api = await socket.root.authenticate(adminKey)

    await many(10, 5, () => api.events.list())
    await many(10, 1, (n) => (n % 2 ? home('/%65vents') : away('/api/events/list')))
    const batched = await away('/jsonrpc', { json: Array(41).fill(list) })

    const outcomes = batched.body.map(
      (it: { error?: { data: { error: string } } }) => it.error?.data.error,
    )
    expect(tally(outcomes)).toEqual({ undefined: 40, rate_limited: 1 })
    expect(await home('/trpc/events.list')).toMatchObject({ status: 429, limit: 60, remaining: 0 })
    await expect(async () => api.events.list()).rejects.toMatchObject({ code: 'rate_limited' })
    expect(statusesOf(await many(11, 1, () => home('/batch', batch)))).toEqual({ 200: 11 })
  })
})

describe('the operations cap', () => {
  it.each([
    ['L1', 100],
    ['L2', 1000],
    ['L3', 10_000],
  ])('at %s is %i, in a batch that counts as one request', async (level, cap) => {
    const owned = await mesh.tenant()
    const { tenant, token } =
      level === 'L1'
        ? await newSession(mesh)
        : { tenant: owned.name, token: level === 'L2' ? owned.apiKey : owned.adminKey }
    const send = (calls: number) =>
      at(mesh, tenant)('/rpc', { method: 'POST', body: batchBody(token, calls) })
    const operations = Array.from({ length: cap + 1 }, (_, n) => ({
      id: `${n}`,
      method: 'GET',
      path: '/Deal',
    }))

    const full = await send(cap)

    expect(tally(full.body.split('\n').map((line: string) => JSON.parse(line)[0]))).toEqual({
      resolve: cap,
    })
    expect(full.remaining).toBe(level === 'L3' ? UNLIMITED : cap - 1)
    const refusal = { status: 400, body: { error: 'entity_limit_exceeded' } }
    expect(await send(cap + 1)).toMatchObject(refusal)
    expect(await at(mesh, tenant, token)('/batch', { json: { operations } })).toMatchObject(refusal)
  })

  it('holds for a tRPC batch', async () => {
    const { call } = await newSession(mesh)
    const send = (calls: number) => call(`/trpc/${Array(calls).fill('Deal.count').join()}?batch=1`)

    expect(await send(100)).toMatchObject({ status: 200, remaining: 99 })
    expect(JSON.stringify((await send(101)).body)).toContain('entity_limit_exceeded')
  })
})

it('keeps counting after a restart, and believes no header about the address', async () => {
  const { name, apiKey } = await mesh.tenant()
  await many(5, 1, () => at(mesh, name, apiKey)('/Contact'))
  await evict(name)

  await mesh.kill()
  await mesh.restart({ behindProxy: false, vars: { tenant: { UNLIMITED_ADDRESSES: '' } } })

  expect((await at(mesh, name, apiKey)('/Contact')).remaining).toBe(994)
  const replies = await many(31, 1, () => {
    const ip = freshAddress()
    const headers = { 'cf-connecting-ip': ip, 'x-real-ip': ip, forwarded: `for=${ip}` }
    return at(mesh, 'demo', undefined, ip)('/Schema', { headers })
  })
  expect(statusesOf(replies)).toEqual({ 200: 30, 429: 1 })
})
