import { once } from 'node:events'
import { beforeAll, describe, expect, it } from 'vitest'
import { linkFor, Person, signedIn } from '../sign-in/test/people.ts'
import { sharedMesh, type TestTenant } from '../support/index.ts'
import {
  at,
  mcpMessage,
  mcpReply,
  newKey,
  newName,
  read,
  rpcSocket,
  socketUrl,
} from './test/helpers.ts'

const mesh = sharedMesh()
const ALL = ['read', 'write', 'keys']
const ada = { json: { name: 'Ada' } }
const revoke = (home: TestTenant, id: string) =>
  read(home.fetch(`/ApiKey/${id}/revoke`, { method: 'POST', token: home.adminKey }))
const change = (home: TestTenant, id: string, json: object) =>
  read(home.fetch(`/ApiKey/${id}`, { method: 'PATCH', json, token: home.adminKey }))

describe('managing keys', () => {
  let home: TestTenant
  beforeAll(async () => {
    home = await mesh.tenant()
  })

  it('shows a secret once, and keeps it out of lists, the log and exports', async () => {
    const json = { name: 'Deploys', keyPrefix: 'hly_admin_12345678' }
    const { status, body } = await read(
      home.fetch('/settings/api-keys', { json: { name: json.name } }),
    )

    expect([status, body.scopes, body.secret]).toEqual([
      201,
      ['read', 'write'],
      expect.stringMatching(/^hly_sk_/),
    ])
    for (const path of ['/settings/api-keys', '/events', '/export/ApiKey']) {
      const shown = await (await home.fetch(path)).text()
      expect(shown).toContain(body.keyPrefix)
      expect(shown).not.toContain(body.secret)
    }
    const raised = await read(home.fetch('/settings/api-keys', { json, token: home.adminKey }))
    expect(JSON.stringify(raised.body)).not.toContain('hly_admin_')
    await change(home, body.$id, json)
    expect((await at(mesh, home.name, body.secret)('/me')).body.level).toBe('L2')
  })

  it('grants no scope that the caller lacks', async () => {
    const { id, secret } = await newKey(home, { scopes: ['read', 'keys'] })
    const call = at(mesh, home.name, secret)
    const create = async (scopes?: string[]) =>
      (await call('/settings/api-keys', { json: { name: 'More', scopes } })).status

    expect([await create(['read']), await create(['write']), await create()]).toEqual([
      201, 403, 403,
    ])
    expect((await call(`/ApiKey/${id}`, { method: 'PUT', json: { scopes: ALL } })).status).toBe(403)
    const operations = [{ id: 'a', method: 'PUT', path: `/ApiKey/${id}`, body: { scopes: ALL } }]
    for (const atomic of [false, true]) await call('/batch', { json: { atomic, operations } })
    expect((await call('/me')).body.scopes).toEqual(['read', 'keys'])
  })

  it('lets no L2 key touch an admin key, by any route', async () => {
    const call = at(mesh, home.name, home.apiKey)
    const path = `/ApiKey/${(await at(mesh, home.name, home.adminKey)('/me')).body.id}`
    const attempts = [
      { method: 'POST', path: `${path}/revoke` },
      { method: 'PATCH', path, body: { scopes: [] } },
      { method: 'DELETE', path },
      { method: 'POST', path: `${path}/erase` },
      { method: 'POST', path: `${path}/rollback`, body: { asOf: '2020-01-01T00:00:00Z' } },
    ]

    for (const attempt of attempts) {
      const { method, body: json } = attempt
      const operations = [{ id: 'a', ...attempt }]
      expect((await call(attempt.path, { method, json })).status).toBe(403)
      expect((await call('/batch', { json: { operations } })).body.results[0].status).toBe(403)
      expect((await call('/batch', { json: { operations, atomic: true } })).status).toBe(422)
    }
    expect((await call(path)).body).toMatchObject({ status: 'Active', scopes: ALL, $version: 1 })
  })

  it('is refused in import, rollback and do, even at L3', async () => {
    const call = at(mesh, home.name, home.adminKey)
    const { id } = await newKey(home)
    const asOf = new Date().toISOString()
    await revoke(home, id)
    const code = "await $.ApiKey.create({ name: 'Mine' })"

    expect((await call('/import/ApiKey', { json: [{ name: 'Mine' }] })).status).toBe(403)
    expect((await call(`/ApiKey/${id}/rollback`, { json: { asOf } })).status).toBe(403)
    const { body } = await call(
      '/mcp',
      mcpMessage('tools/call', { name: 'do', arguments: { code } }),
    )
    expect(mcpReply(body).result.structuredContent.error).toBe('permission_denied')
  })
})

it("counts a member's requests as an L2 key's, across their sign-ins", async () => {
  const home = await mesh.tenant()
  const [first, colleague] = [await signedIn(home, 'Member'), await signedIn(home, 'Member')]
  const second = new Person(home.url)
  await second.openLink(await linkFor(home, first.id))

  expect(await read(first.fetch('/Deal'))).toMatchObject({ limit: 1000, remaining: 999 })
  expect(await read(second.fetch('/Deal'))).toMatchObject({ limit: 1000, remaining: 998 })
  expect(await read(colleague.fetch('/Deal'))).toMatchObject({ limit: 1000, remaining: 999 })
})

/** Opens one of each thing that lasts, and resolves each with the error code that ends it. */
async function openEverything(name: string, token: string) {
  const authorization = `Bearer ${token}`
  const [streaming, idle] = [rpcSocket(mesh, name), rpcSocket(mesh, name, { authorization })]
  const items: ReadableStream = await streaming.root
    .authenticate(token)
    .events.stream({ type: 'Deal' })
  await idle.root.$ping()
  const headers = { accept: 'text/event-stream' }
  const sent = await mesh.fetch(`/~${name}/events?type=Deal`, { token, headers })
  const subscription = await mesh.fetch(`/~${name}/trpc/events.stream`, { token, headers })
  const feed = await openFeed(name, token)
  const codeIn = (text: string) => /"error":"(\w+)"/.exec(text)?.[1]
  return [
    items
      .getReader()
      .read()
      .then(
        () => 'an item',
        () => streaming.closed,
      ),
    idle.closed,
    sent.text().then(codeIn),
    subscription.text().then(codeIn),
    feed.closed,
  ]
}

async function openFeed(name: string, token: string) {
  const socket = new WebSocket(socketUrl(mesh, `/~${name}/events`))
  await once(socket, 'open')
  socket.send(JSON.stringify({ token }))
  expect((await once(socket, 'message'))[0].data).toContain('.Created')
  return { closed: once(socket, 'close').then(([{ reason }]) => reason) }
}

describe.each(['its own tenant', 'another tenant'])('a key in use on %s', (place) => {
  async function setUp(fields = {}) {
    const home = await mesh.tenant()
    const key = await newKey(home, fields)
    const name = place === 'its own tenant' ? home.name : newName()
    const call = at(mesh, name, key.secret)
    await call('/Contact', ada)
    return { home, name, call, ...key }
  }

  it('loses every socket and stream when it is revoked', async () => {
    const { home, name, id, secret, call } = await setUp()
    const open = await openEverything(name, secret)
    using bystander = rpcSocket(mesh, name)
    const other = await bystander.root.authenticate(home.adminKey)

    await revoke(home, id)
    await other.Deal.create({ name: 'Written after', value: 1 })

    expect(await Promise.all(open)).toEqual(open.map(() => 'unauthorized'))
    expect((await call('/Contact')).status).toBe(401)
  })

  it('loses them with the scope that they need', async () => {
    const { home, name, id, secret, call } = await setUp()
    const open = await openEverything(name, secret)

    await change(home, id, { scopes: ['write'] })

    expect(await Promise.all(open)).toEqual(open.map(() => 'forbidden'))
    expect([(await call('/Contact')).status, (await call('/Contact', ada)).status]).toEqual([
      403, 201,
    ])
  })

  it('loses them when it expires', async () => {
    const { home, name, id, secret, call } = await setUp()
    const open = await openEverything(name, secret)

    await change(home, id, { expiresAt: new Date(Date.now() + 400).toISOString() })

    expect(await Promise.all(open)).toEqual(open.map(() => 'unauthorized'))
    expect((await call('/Contact')).status).toBe(401)
  })

  it('loses them when its tenant is deleted', async () => {
    const { home, name, secret } = await setUp()
    const open = await openEverything(name, secret)

    await home.fetch('', { method: 'DELETE', json: { confirm: home.name }, token: home.adminKey })

    expect(await Promise.all(open)).toEqual(open.map(() => 'unauthorized'))
  })

  it('loses a socket that has hibernated', async () => {
    const { home, name, id, secret } = await setUp()
    const feed = await openFeed(name, secret)
    for (const it of new Set([name, home.name])) await mesh.evict('tenant', 'TenantObject', it)

    await revoke(home, id)

    expect(await feed.closed).toBe('unauthorized')
  })

  it('is stopped in the middle of do', async () => {
    const { home, name, id, call } = await setUp()
    const admin = at(mesh, name, home.adminKey)
    const code = `await $.Contact.create({ name: 'Begun' })
      while (true) { await $.Deal.count(); await new Promise((go) => setTimeout(go, 50)) }`
    const running = call('/mcp', mcpMessage('tools/call', { name: 'do', arguments: { code } }))
    await expect.poll(async () => (await admin('/Contact')).body.total).toBe(2)

    await revoke(home, id)

    expect(mcpReply((await running).body).result.structuredContent.message).toContain('revoked')
  })
})
