import { describe, expect, it } from 'vitest'
import { sharedMesh } from '../support/index.ts'
import { capnwebSocket, refusal, transports, viaRest } from './test/clients.ts'
import { feeds } from './test/feed.ts'

const mesh = sharedMesh()
const ADA = { name: 'Ada', email: 'ada@example.com' }

/** Two tenants of different owners. Only `theirs` holds anything. */
async function neighbours() {
  const [ours, theirs] = await Promise.all([mesh.tenant(), mesh.tenant()])
  const them = viaRest(theirs)
  const ada = await them.Contact.create(ADA)
  await them.Contact.create({ name: 'Eve' })
  await them.Deal.create({ value: 99, contact: ada.$id })
  return { ours, theirs, them, ada }
}

describe.each(transports)('over $name', ({ connect }) => {
  // Some refuse a credential before their protocol begins, so the status is all that they share.
  const statusOf = (call) =>
    call.then(
      () => 200,
      (error) => error.status ?? error.data?.status ?? error.code,
    )

  it("a key does not open another's tenant, under any lens", async () => {
    const { ours, theirs, them, ada } = await neighbours()
    const lensed = `${mesh.url.replace('//', '//crm.')}/${ours.name}/~${theirs.name}`
    const readdressed = ours.apiKey.replace(ours.name, theirs.name)
    for (const [url, apiKey, status] of [
      [theirs.url, ours.apiKey, 403],
      [theirs.url, ours.adminKey, 403],
      [lensed, ours.apiKey, 403],
      [theirs.url, readdressed, 401],
    ]) {
      const $ = connect({ url, apiKey })
      expect(await statusOf($.Contact.fetch(ada.$id))).toBe(status)
      expect(await statusOf($.Contact.delete(ada.$id))).toBe(status)
    }
    expect(await them.Contact.fetch(ada.$id)).toEqual(ada)
  })

  it("another's ids, cursors, unique values and figures mean nothing here", async () => {
    const { ours, them, ada } = await neighbours()
    const $ = connect(ours)
    const codeOf = async (call) => (await refusal(call)).code
    expect(await codeOf($.Contact.fetch(ada.$id))).toBe('not_found')
    expect(await codeOf($.Contact.update(ada.$id, { name: 'x' }))).toBe('not_found')
    expect(await codeOf($.Contact.rollback(ada.$id, { asOf: ada.createdAt }))).toBe('not_found')
    expect(await codeOf($.Deal.create({ value: 1, contact: ada.$id }))).toBe('validation_error')
    expect((await $.Contact.search({ filter: { $text: 'ada' } })).total).toBe(0)
    expect((await $.events.list({ entity: ada.$id })).results).toEqual([])
    expect((await $.status()).pipeline.totalValue).toBe(0)

    const own = await $.Contact.create(ADA)
    expect(await codeOf($.Contact.merge(own.$id, { from: ada.$id }))).toBe('validation_error')
    const page = await them.Contact.search({ limit: 1 })
    expect(await codeOf($.Contact.search({ cursor: page.cursor }))).toBe('invalid_cursor')
    const log = await them.events.list({})
    expect(await codeOf($.events.list({ cursor: log.cursor }))).toBe('invalid_cursor')
    expect(await them.Contact.fetch(ada.$id)).toEqual(ada)
  })
})

// MCP's `do` is not given `tokens`.
describe.each(transports.filter(({ name }) => name !== 'MCP'))(
  'over $name',
  ({ name, connect }) => {
    it('a token is good only at the tenant that issued it', async () => {
      const [ours, theirs] = (await Promise.all([mesh.tenant(), mesh.tenant()])).map(connect)
      const token = await ours.tokens.issue({ sub: 'ada', plan: name }, { expiresIn: 60 })
      const claims = await ours.tokens.verify(token)
      expect(claims).toMatchObject({ sub: 'ada', plan: name, exp: claims.iat + 60 })
      const { aud } = await theirs.tokens.verify(await theirs.tokens.issue({}))
      for (const foreign of [token, await ours.tokens.issue({ aud })]) {
        expect(await refusal(theirs.tokens.verify(foreign))).toMatchObject({
          code: 'unauthorized',
          reason: 'wrong_audience',
        })
      }
    })
  },
)

it.each(feeds)("$name carries no other tenant's events", async ({ open }) => {
  const { ours, theirs, them } = await neighbours()
  const feed = await open(ours, { type: 'Contact' })
  const intruder = await open({ ...theirs, apiKey: ours.apiKey }, {})
  await them.Contact.create({ name: 'theirs' })
  await viaRest(ours).Contact.create({ name: 'ours' })
  await expect.poll(() => [feed.names, intruder.isOver]).toEqual([['ours'], true])
  expect(intruder.messages.filter(({ error }) => error !== 'forbidden')).toEqual([])
})

it("a tenant's token never passes as a platform credential", async () => {
  const tenant = await mesh.tenant()
  const $ = viaRest(tenant)
  const sub = (await $.ApiKey.findOne({ name: 'Admin key' })).$id
  const claims = { sub, tenant: tenant.name, level: 'L3', scopes: ['*'] }
  const token = await $.tokens.issue(claims, { purpose: 'auth' })
  const statuses = [
    await tenant.fetch('/Contact', { token }),
    await mesh.fetch(`/~${tenant.name}/Contact`, { headers: { cookie: `auth=${token}` } }),
    await mesh.fetch('/operator/keys', { token, json: { tenant: tenant.name, level: 'L3' } }),
    await mesh.fetch('/services/jose/api/jwks', { token }),
  ].map(({ status }) => status)
  expect(statuses).toEqual([401, 401, 401, 401])
  expect((await refusal(capnwebSocket(tenant.url).authenticate(token))).status).toBe(401)
  for (const purpose of [undefined, 'auth', 'oauth']) {
    const json = [token, { purpose }]
    const verified = await mesh.fetch('/services/jose/api/verify', {
      token: mesh.operatorToken,
      json,
    })
    expect(await verified.json()).toMatchObject({ reason: 'wrong_purpose' })
  }
})

it("a Cap'n Web client reaches no binding or internal method, and cannot name its caller", async () => {
  const { ours, theirs } = await neighbours()
  const root = capnwebSocket(ours.url)
  const api = root.authenticate(ours.apiKey)
  for (const call of [
    api.$internal('mintKey', ['L3']),
    api.env.JOSE.sign({}),
    api.JOSE.sign({}),
    api.ctx.storage.deleteAll(),
    api.fetch(theirs.url),
  ]) {
    expect((await refusal(call)).code).toMatch(/^(not_found|invalid_type)$/)
  }
  const context = { from: 'gateway', tenant: theirs.name, caller: { id: 'x', scopes: ['*'] } }
  expect((await refusal(root.$call('Contact.count', [], context))).status).toBe(401)
  const { value } = await api.$call('status', [], context)
  expect(value.auth).toEqual({ level: 'L2', tenant: ours.name })
})

it("whoever takes a deleted tenant's name inherits nothing", async () => {
  const { theirs, them, ada } = await neighbours()
  const token = await them.tokens.issue({})
  const { cursor } = await them.events.list({})
  const socket = capnwebSocket(theirs.url).authenticate(theirs.apiKey)
  expect(await socket.Contact.count()).toBe(2)
  await viaRest({ ...theirs, apiKey: theirs.adminKey }).destroy({ confirm: theirs.name })

  const $ = viaRest(await mesh.tenant({ name: theirs.name, owner: `heir-${theirs.name}` }))
  await $.Contact.create(ADA)
  expect(await $.Contact.get(ada.$id, { asOf: ada.createdAt })).toBeNull()
  expect((await $.events.list({ type: 'Contact' })).results).toHaveLength(1)
  expect((await refusal($.events.list({ cursor }))).code).toBe('invalid_cursor')
  expect((await refusal($.tokens.verify(token))).reason).toBe('wrong_audience')
  expect((await refusal(them.Contact.count())).status).toBe(401)
  expect((await refusal(socket.Contact.count())).status).toBe(401)
})
