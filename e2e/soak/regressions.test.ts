// The right outcome for each fault that the soak has found, where its short form might miss it.
import { once } from 'node:events'
import { newHttpBatchRpcSession, newWebSocketRpcSession } from 'capnweb'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import type { Call, TestMesh, TestTenant } from '../support/index.ts'
import { bodyOf, soakMesh } from './mesh.ts'
import { range } from './trial.ts'

let mesh: TestMesh
let tenant: TestTenant
beforeAll(async () => {
  mesh = await soakMesh()
  tenant = await mesh.tenant()
})
afterAll(() => mesh.stop())

it("keeps one feature's failing alarm work from delaying another's", async () => {
  const faulty = await mesh.tenant({ name: 'faulty' })
  // With hooks, each ten rows take an alarm of their own.
  const body = ['name', ...range(100)].join('\n')
  const { id } = await bodyOf(faulty, '/import/Project', { method: 'POST', body })
  await expect.poll(() => bodyOf(faulty, `/import/Project/${id}`)).toMatchObject({ imported: 100 })
  const failures = () => mesh.logs().filter((line) => line.includes('work is faulty')).length
  await expect.poll(failures).toBeGreaterThan(0)
  expect(failures()).toBeLessThan(4)
})

const odd = { toString: 1 }

it.each<[string, Call, number]>([
  ['/api/imports/list', { json: [odd] }, 400],
  ['/api/events/list', { json: [{ type: odd }] }, 400],
  ['/api/Deal/update', { json: ['deal_12345678', {}, { ifMatch: odd }] }, 400],
  ['/import/Deal/preview', { json: [{ $id: odd, '': odd, value: odd, contact: odd }] }, 200],
  ['/auth/link', { json: { token: odd } }, 401],
  ['/trpc/nothing', { method: 'HEAD' }, 204],
  ['/../~-', { headers: { traceparent: 'any' } }, 400],
])('answers odd input to %s with no 500', async (path, call, status) => {
  const headers = { origin: mesh.url, ...call.headers }
  expect((await tenant.fetch(path, { ...call, headers })).status).toBe(status)
})

describe("a Cap'n Web batch", () => {
  const create = '["push",["pipeline",0,["Contact","create"],[{"name":"Ada"}]]]'

  it.each([
    ['a malformed last message', '["pull"'],
    ['an abort', '["abort",1]'],
    ['a promise that is never settled', '["push",["promise",-1]]\n["pull",2]'],
    ['a call back to the client', '["push",["export",-1]]\n["push",["pipeline",2,[],[]]]'],
    ['a stream that is never closed', '["pipe"]\n["push",["blob","a/b",["readable",2]]]'],
  ])('is refused for %s, with none of its calls run', async (_, last) => {
    const response = await tenant.fetch('/rpc', { method: 'POST', body: `${create}\n${last}` })
    expect([response.status, (await response.json()).error]).toEqual([400, 'invalid_request'])
    expect((await bodyOf(tenant, '/Contact')).total).toBe(0)
  })

  it('answers its calls until the results pass 16 MB, and starts no more', async () => {
    const json = { name: 'large', type: 'test', data: 'x'.repeat(500_000) }
    const { $id } = await bodyOf(tenant, '/Event', { json })
    const api = newHttpBatchRpcSession(`${tenant.url}/rpc`).authenticate(tenant.apiKey)
    const calls = [...range(998).map(() => api.Event.get($id)), api.Contact.create({ name: 'Ada' })]
    const outcomes = (await Promise.allSettled(calls)).map((it) => it.value?.name ?? it.reason.code)
    expect(outcomes).toEqual([...Array(32).fill('large'), ...Array(967).fill('payload_too_large')])
    expect((await bodyOf(tenant, '/Contact')).total).toBe(0)
  })
})

describe("a Cap'n Web socket", () => {
  const url = () => `${tenant.url.replace('http', 'ws')}/rpc`

  it('refuses calls while its client holds too many results, and then serves on', async () => {
    const json = { name: 'large', type: 'test', data: 'x'.repeat(500_000) }
    const { $id } = await bodyOf(tenant, '/Event', { json })
    using root = newWebSocketRpcSession(url())
    const api = root.authenticate(tenant.adminKey)
    // Never awaited, so the server keeps each until it is disposed of.
    const results = range(500).map(() => api.Event.get($id))
    await expect(async () => await api.index()).rejects.toMatchObject({ code: 'limit_exceeded' })
    for (const result of results) result[Symbol.dispose]()
    for (const _ of range(70)) expect((await api.Event.get($id)).name).toBe('large')
  })

  it.each([
    ['long texts', 8, `["push","${'x'.repeat(9_000_000)}"]`],
    ['many objects', 5, `["push",[[${Array(400_000).fill('{}')}]]]`],
    ['small values', 62_000, '["push",1]'],
  ])('is closed if a visitor leaves %s on it without end', async (_, count, message) => {
    const socket = new WebSocket(url())
    await once(socket, 'open')
    for (const _ of range(count)) socket.send(message)
    const [{ data }] = await once(socket, 'message')
    socket.close()
    expect(data).toMatch(/^\["abort".*limit_exceeded/)
  })
})

describe('calls that share a channel to a service', () => {
  const connect = () => newWebSocketRpcSession(`${tenant.url.replace('http', 'ws')}/rpc`)

  it('each keep their own caller', async () => {
    using root = connect()
    const apis = [tenant.apiKey, tenant.adminKey].map((key) => root.authenticate(key))
    const ids = await Promise.all(apis.map(async (api) => (await api.me()).id))
    const seen = await Promise.all(range(20).map((n) => apis[n % 2].notary.whoami()))
    expect(seen).toEqual(range(20).map((n) => ids[n % 2]))
  })

  it('may be streams', async () => {
    using root = connect()
    const api = root.authenticate(tenant.apiKey)
    for (const _ of range(5)) {
      expect(await Array.fromAsync(await api.notary.count(3))).toEqual([1, 2, 3])
    }
  })

  it('go on by another once the service has lost it', async () => {
    using root = connect()
    const api = root.authenticate(tenant.apiKey)
    for (const _ of range(5)) await api.notary.sign('a')
    await expect(async () => await api.notary.crash()).rejects.toMatchObject({
      code: 'connection_lost',
    })
    expect(await api.notary.sign('a')).toMatch(/^ey/)
  })
})
