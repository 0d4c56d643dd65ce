import { describe, expect, it } from 'vitest'
import { sharedMesh } from '../support/index.ts'
import { at, many, mcpMessage, newKey, newName, read, rpcSocket, tally } from './test/helpers.ts'

const mesh = sharedMesh()
const ada = { json: { name: 'Ada' } }
const erase = (name: string) => ({ method: 'DELETE', json: { confirm: name } })
const mint = (json: object) =>
  read(mesh.fetch('/operator/keys', { token: mesh.operatorToken, json }))

describe('creating a tenant by writing to it', () => {
  it("puts it under the key's owner, in reach of that key and the owner's admin keys", async () => {
    const [home, stranger, name] = [await mesh.tenant(), await mesh.tenant(), newName()]
    const sibling = await newKey(home)

    const created = await at(mesh, name, home.apiKey)('/Contact', ada)

    expect(created).toMatchObject({ status: 201, body: { $context: `${mesh.url}/~${name}` } })
    const tokens = [home.apiKey, home.adminKey, sibling.secret, stranger.apiKey, stranger.adminKey]
    const reads = await Promise.all(tokens.map((token) => at(mesh, name, token)('/Contact')))
    expect(reads.map(({ status }) => status)).toEqual([200, 200, 403, 403, 403])
    expect(reads[1]?.body.total).toBe(1)
    expect((await read(home.fetch('/Contact'))).body.total).toBe(0)
    const listed = (token: string) => at(mesh, home.name, token)('/me/tenants')
    expect((await listed(home.apiKey)).body.results).toEqual([home.name, name].sort())
    expect((await listed(home.adminKey)).body.results).toEqual([home.name, name].sort())
    expect((await listed(sibling.secret)).body.results).toEqual([home.name])
  })

  it("gives the new tenant's own keys no reach back to the first", async () => {
    const [home, name] = [await mesh.tenant(), newName()]
    const { body } = await at(mesh, name, home.apiKey)('/settings/api-keys', ada)

    expect((await at(mesh, name, body.secret)('/Contact')).status).toBe(200)
    expect((await at(mesh, home.name, body.secret)('/Contact')).status).toBe(403)
  })

  it("does not let the new tenant's own keys buy an admin key over its creator", async () => {
    const [home, name] = [await mesh.tenant(), newName()]
    const json = { name: 'Customer', scopes: ['read', 'write', 'keys'] }
    const { body } = await at(mesh, name, home.apiKey)('/settings/api-keys', { json })
    const ask = (token: string, step: string) =>
      at(mesh, name, token)(`/settings/billing/plan/${step}`, { json: {} })

    for (const step of ['subscribe', 'key']) {
      expect(await ask(body.secret, step)).toMatchObject({
        status: 403,
        body: { message: expect.stringContaining('the key that created') },
      })
    }
    expect((await ask(home.apiKey, 'subscribe')).body.details[0].field).toBe('successUrl')
  })

  it('creates nothing for a read, a refused write or a key that cannot write', async () => {
    const [first, second, name] = [await mesh.tenant(), await mesh.tenant(), newName()]
    const reader = await newKey(first, { scopes: ['read'] })
    const call = at(mesh, name, first.apiKey)

    expect(await call('/Contact')).toMatchObject({ status: 200, body: { results: [], total: 0 } })
    expect((await call('/Contact/contact_aaaaaaaaa')).status).toBe(404)
    expect((await call('/status')).status).toBe(200)
    expect((await call('/Contact', { json: { nope: 1 } })).status).toBe(422)
    expect((await call('/Contact', { ...ada, token: reader.secret })).status).toBe(403)
    const operations = [
      { id: 'a', method: 'GET', path: '/Contact' },
      { id: 'b', method: 'POST', path: '/Contact', body: { nope: 1 } },
    ]
    const { body } = await call('/batch', { json: { operations } })
    expect(body.results).toMatchObject([{ status: 200 }, { status: 422 }])
    expect((await call('/batch', { json: { operations }, token: reader.secret })).status).toBe(403)

    expect((await call('/me/tenants')).body.results).toEqual([first.name])
    expect((await at(mesh, name, second.apiKey)('/Contact', ada)).status).toBe(201)
    expect((await call('/Contact')).status).toBe(403)
  })

  const operations = [{ id: 'a', method: 'POST', path: '/Contact', body: ada.json }]
  const code = "await $.Contact.create({ name: 'Ada' }); await $.Contact.count()"

  it.each([
    ['a batch', '/batch', { json: { operations } }],
    ['an atomic batch', '/batch', { json: { operations, atomic: true } }],
    ['an import', '/import/Contact', { json: [ada.json] }],
    ['do', '/mcp', mcpMessage('tools/call', { name: 'do', arguments: { code } })],
  ])('works through %s', async (_, path, init) => {
    const [home, stranger, name] = [await mesh.tenant(), await mesh.tenant(), newName()]

    const { status, body } = await at(mesh, name, home.apiKey)(path, init)

    expect([status < 300, JSON.stringify(body).includes('isError')]).toEqual([true, false])
    expect((await at(mesh, name, stranger.apiKey)('/Contact')).status).toBe(403)
    await expect
      .poll(async () => (await at(mesh, name, home.adminKey)('/Contact')).body.total)
      .toBe(1)
  })

  it('gives a contested name to exactly one of the keys that race for it', async () => {
    const rivals = await many(4, 4, () => mesh.tenant())
    const name = newName()

    const replies = await many(12, 12, (n) =>
      at(mesh, name, rivals[n % 4]?.apiKey)('/Contact', ada),
    )

    expect(tally(replies.map(({ status }) => status))).toEqual({ 201: 3, 403: 9 })
    const lists = await Promise.all(rivals.map((rival) => read(rival.fetch('/me/tenants'))))
    expect(lists.filter(({ body }) => body.results.includes(name))).toHaveLength(1)
  })

  it('lets a socket go on after its first write failed', async () => {
    const [home, name] = [await mesh.tenant(), newName()]
    using socket = rpcSocket(mesh, name)
    const api = await socket.root.authenticate(home.apiKey)

    await expect(async () => api.Contact.create({})).rejects.toMatchObject({ status: 422 })
    await api.Contact.create({ name: 'Ada' })

    expect(await api.Contact.count()).toBe(1)
  })

  it('closes what another owner had open on the name while it was unused', async () => {
    const [lurker, founder, name] = [await mesh.tenant(), await mesh.tenant(), newName()]
    using socket = rpcSocket(mesh, name)
    expect(await socket.root.authenticate(lurker.adminKey).Contact.count()).toBe(0)
    const headers = { accept: 'text/event-stream' }
    const stream = await mesh.fetch(`/~${name}/events`, { token: lurker.adminKey, headers })

    await at(mesh, name, founder.apiKey)('/Contact', ada)

    expect(await socket.closed).toBe('forbidden')
    const sent = await stream.text()
    expect(sent).toContain('"forbidden"')
    expect(sent).not.toContain('Ada')
  })
})

describe('deleting a tenant', () => {
  it('leaves nothing to whoever takes the name next', async () => {
    const [name, kept] = [newName(), newName()]
    const old = (await mint({ tenant: name, level: 'L3' })).body.secret
    await at(mesh, kept, old)('/Contact', ada)

    expect((await at(mesh, name, old)('', erase(name))).status).toBe(204)
    const next = (await mint({ tenant: name, level: 'L3' })).body.secret

    expect((await at(mesh, name, old)('/Contact')).status).toBe(401)
    expect((await at(mesh, kept, old)('/Contact')).status).toBe(401)
    expect((await at(mesh, kept, next)('/Contact')).status).toBe(403)
  })

  it('keeps the ownership of the others', async () => {
    const first = await mesh.tenant()
    const [second, third] = [newName(), newName()]
    for (const name of [second, third]) await at(mesh, name, first.adminKey)('/Contact', ada)

    await at(mesh, first.name, first.adminKey)('', erase(first.name))
    const admin = (await mint({ tenant: second, level: 'L3' })).body.secret

    expect((await at(mesh, third, admin)('/Contact')).body.total).toBe(1)
    expect((await at(mesh, third, admin)('/me/tenants')).body.results).toEqual(
      [second, third].sort(),
    )
  })
})

describe('operator keys', () => {
  it("reach all of an owner's tenants at L3, and one at L2", async () => {
    const owner = newName()
    const [one, two] = [await mesh.tenant({ owner }), await mesh.tenant({ owner })]

    expect((await at(mesh, two.name, one.adminKey)('/Contact', ada)).status).toBe(201)
    expect((await at(mesh, two.name, one.apiKey)('/Contact')).status).toBe(403)
    expect((await at(mesh, two.name, one.adminKey)('/me')).body).toMatchObject({
      ...{ level: 'L3', tenant: two.name, home: one.name, owner },
      scopes: ['read', 'write', 'keys'],
    })
  })

  it('are refused for another owner, a reserved name or a level that has no keys', async () => {
    const { name } = await mesh.tenant()

    expect((await mint({ tenant: name, level: 'L2', owner: 'someone-else' })).status).toBe(409)
    expect((await mint({ tenant: 'demo', level: 'L3' })).status).toBe(403)
    expect((await mint({ tenant: `sandbox-${'0'.repeat(20)}`, level: 'L3' })).status).toBe(403)
    expect((await mint({ tenant: name, level: 'L1' })).status).toBe(422)
  })
})
