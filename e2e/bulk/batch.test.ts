import { newHttpBatchRpcSession } from 'capnweb'
import { describe, expect, it } from 'vitest'
import { Headlessly } from '../../bindings/sdk/index.ts'
import { sharedMesh } from '../support/index.ts'
import { bulkTenant, post, ref, statuses } from './test/support.ts'

const mesh = sharedMesh()
const contacts = (count, from = 0) =>
  Array.from({ length: count }, (_, at) => post(`c${from + at}`, '/Contact', { name: `C ${at}` }))

describe.each([false, true])('a batch with atomic: %s', (atomic) => {
  it('runs in order, with references in bodies, paths and queries', async () => {
    const t = await bulkTenant(mesh)
    const one = ['/Contact/', ref('a')]
    const { status, body } = await t.batch(
      [
        post('a', '/Contact', { name: 'Tomas & Co/?#' }),
        post('b', '/Deal', { value: 7200, contact: ref('a') }),
        post('c', [...one, '/qualify']),
        {
          id: 'd',
          method: 'PATCH',
          path: one,
          body: { phone: '1' },
          ifMatch: ref('c', '$version'),
        },
        { id: 'e', method: 'GET', path: ['/Deal/', ref('b'), '?include=contact'] },
        { id: 'f', method: 'GET', path: ['/Contact?name=', ref('e', 'contact.name')] },
        { id: 'g', method: 'DELETE', path: ['/Contact/', ref('f', 'results.0.$id')] },
        post('h', ['/Deal/', ref('b'), '/rollback'], { asOf: ref('b', 'updatedAt') }),
      ],
      { atomic },
    )
    expect(status).toBe(200)
    expect(statuses({ body })).toEqual([201, 201, 200, 200, 200, 200, 204, 200])
    const [a, b, c, d, e, f, g] = body.results.map((result) => result.body)
    expect(body.results.map(({ id }) => id).join('')).toBe('abcdefgh')
    expect(a).toMatchObject({ $context: t.url, $createdBy: expect.stringMatching(/^apikey_/) })
    expect([b.contact, c.stage, d.$version, g]).toEqual([a.$id, 'Qualified', 3, null])
    expect([e.contact, f.results]).toEqual([d, [d]])
    expect(await t.count('Contact')).toBe(0)
  })

  it('answers a repeat of its idempotency key with the first reply, even at the same time', async () => {
    const t = await bulkTenant(mesh)
    const headers = { 'idempotency-key': 'k' }
    const operations = [...contacts(2), { id: 'list', method: 'GET', path: '/Contact' }]
    const send = (given) => t.batch(given, { atomic }, { headers })
    const [first, second] = await Promise.all([send(operations), send(operations)])
    expect(statuses(first)).toEqual([201, 201, 200])
    expect(second.body).toEqual(first.body)
    expect((await send(contacts(3))).body.error).toBe('conflict')
    expect(await t.count('Contact')).toBe(2)
  })

  it("holds each operation to the caller's scopes and level", async () => {
    const t = await bulkTenant(mesh)
    const { $id } = await t.create('Contact', { name: 'Ada' })
    const { secret } = await t.keyWith(['read'])
    const read = { id: 'r', method: 'GET', path: `/Contact/${$id}` }
    const erase = post('e', `/Contact/${$id}/erase`)
    const last = async (operations, token) => {
      const { body } = await t.batch(operations, { atomic }, { token })
      return (body.details ?? body.results.at(-1)).status
    }
    expect(await last([read], secret)).toBe(200)
    expect(await last([read, ...contacts(1)], secret)).toBe(403)
    expect(await last([erase], t.apiKey)).toBe(403)
    expect(await last([erase], t.adminKey)).toBe(204)
    expect(await t.count('Contact')).toBe(0)
  })

  it('takes as many operations as the cap, and runs none of one more', async () => {
    const t = await bulkTenant(mesh)
    const over = await t.batch(contacts(1001), { atomic })
    expect([over.status, over.body.error]).toEqual([400, 'entity_limit_exceeded'])
    expect(await t.count('Contact')).toBe(0)
    expect(new Set(statuses(await t.batch(contacts(1000), { atomic })))).toEqual(new Set([201]))
    expect(await t.count('Contact')).toBe(1000)
  })
})

describe('a plain batch', () => {
  it('fails only the bad operation and those that refer to it', async () => {
    const t = await bulkTenant(mesh)
    const reply = await t.batch([
      post('a', '/Contact', { name: 'Ada', email: 'a@example.com' }),
      post('bad', '/Contact', { name: 7 }),
      post('child', '/Deal', { value: 1, contact: ref('bad') }),
      post('grandchild', ['/Deal/', ref('child'), '/advance']),
      post('absent', '/Deal', { contact: ref('a', 'constructor') }),
      { id: 'stale', method: 'PUT', path: ['/Contact/', ref('a')], body: {}, ifMatch: 9 },
      post('z', '/Contact', { name: 'Zoe' }),
    ])
    expect(statuses(reply)).toEqual([201, 422, 424, 424, 400, 412, 201])
    expect(reply.body.results[2].body).toMatchObject({ error: 'dependency_failed', id: 'bad' })
    expect([await t.count('Contact'), await t.count('Deal')]).toEqual([2, 0])
  })

  it('answers each operation as its own route does', async () => {
    const t = await bulkTenant(mesh)
    const { $id } = await t.create('Contact', { name: 'Ada' })
    const calls = [
      ['GET', `/Contact/${$id}?fields=name`],
      ['GET', '/Contact/contact_00000000'],
      ['GET', '/Contact/nonsense'],
      ['GET', '/Contact?limit=500'],
      ['GET', '/Metric/mrr'],
      ['GET', '/contacts'],
      ['POST', '/Contact', { name: 'x', colour: 'red' }],
      ['POST', `/Contact/${$id}/fly`],
      ['POST', `/Contact/${$id}/rollback`, {}],
      ['PUT', `/Contact/${$id}`],
      ['PUT', '/Event/event_00000000', {}],
      ['DELETE', '/Contact'],
    ]
    const { body } = await t.batch(
      calls.map(([method, path, body], at) => ({ id: `${at}`, method, path, body })),
    )
    for (const [at, [method, path, json]] of calls.entries()) {
      const { status, body: alone } = await t.call(path, { method, json })
      expect(body.results[at]).toEqual({ id: `${at}`, status, body: alone })
    }
  })

  it('reaches no route but those of the types', async () => {
    const t = await bulkTenant(mesh)
    const paths = ['/batch', '/api/Contact/create', '/import/Contact', '/~other/Contact', 'Contact']
    const reply = await t.batch(
      [
        ...paths.map((path) => post(path, path, { name: 'x' })),
        { id: 'root', method: 'DELETE', path: '/', body: { confirm: t.name } },
      ],
      {},
      { token: t.adminKey },
    )
    expect(statuses(reply)).toEqual([400, 400, 400, 400, 400, 400])
    expect(await t.count('Contact')).toBe(0)
  })

  it("makes a key by the keys' own rules, and does not show its secret twice", async () => {
    const t = await bulkTenant(mesh)
    const send = () =>
      t.batch([post('k', '/ApiKey', { name: 'k', scopes: ['read'] })], { idempotencyKey: 'once' })
    const { secret, ...key } = (await send()).body.results[0].body
    expect((await t.call('/Contact', { token: secret })).status).toBe(200)
    expect((await send()).body.results[0].body).toEqual(key)
  })

  it('stops at a key that revokes itself', async () => {
    const t = await bulkTenant(mesh)
    const { $id, secret } = await t.keyWith(['read', 'write', 'keys'])
    const operations = [...contacts(1), post('r', `/ApiKey/${$id}/revoke`), ...contacts(1, 1)]
    expect(statuses(await t.batch(operations, {}, { token: secret }))).toEqual([201, 200, 401])
  })

  it("lets one operation's references stand for 1 MB, and no more", async () => {
    const t = await bulkTenant(mesh)
    const referring = async (characters) => {
      // Each value counts with its two quotes. Fields that begin with `$` are ignored on input.
      const title = 'x'.repeat(characters - 1_000_000 - 2)
      const { $id } = await t.create('Contact', { name: 'x'.repeat(250_000 - 2), title })
      const copies = [...Array(4).fill(ref('read', 'name')), ref('read', 'title')]
      return t.batch([
        { id: 'read', method: 'GET', path: `/Contact/${$id}` },
        post('copy', '/Deal', { value: 1, $id: copies }),
      ])
    }
    expect(statuses(await referring(2 ** 20 + 1))).toEqual([200, 413])
    expect(await t.count('Deal')).toBe(0)
    expect(statuses(await referring(2 ** 20))).toEqual([200, 201])
  })

  it('bounds what references and results can grow to', async () => {
    const t = await bulkTenant(mesh)
    const { $id } = await t.create('Contact', { name: 'x'.repeat(500_000) })
    const read = (id) => ({ id: `${id}`, method: 'GET', path: `/Contact/${$id}` })
    const copies = post('copies', '/Contact', { name: Array(5000).fill(ref('0', 'name')) })
    const reply = await t.batch([
      read(0),
      copies,
      ...Array.from({ length: 99 }, (_, at) => read(at + 1)),
    ])
    const all = statuses(reply)
    expect([all[1], all.at(-1)]).toEqual([413, 413])
    expect(all.filter((status) => status === 200)).toHaveLength(32)
  })
})

describe('an atomic batch', () => {
  it('leaves no entity, event or total behind when one operation fails', async () => {
    const t = await bulkTenant(mesh)
    const { $id } = await t.create('Contact', { name: 'Ada' })
    const before = await t.get('/events')
    const { status, body } = await t.batch(
      [
        ...contacts(200),
        post('deal', '/Deal', { value: 5 }),
        post('qualify', `/Contact/${$id}/qualify`),
        { id: 'list', method: 'GET', path: '/Contact?name=C 1' },
        post('bad', '/Deal', { value: 'much' }),
      ],
      { atomic: true },
    )
    expect([status, body.error]).toEqual([422, 'batch_failed'])
    expect(body.details).toMatchObject({
      id: 'bad',
      status: 422,
      body: { error: 'validation_error' },
    })
    expect(await t.get('/events')).toEqual(before)
    expect((await t.get('/Contact?name=C 1')).total).toBe(0)
    expect((await t.get('/Contact')).results).toMatchObject([{ stage: 'Lead', $version: 1 }])
    expect((await t.get('/status')).pipeline.totalDeals).toBe(0)
  })

  it('refuses to make a key', async () => {
    const t = await bulkTenant(mesh)
    const { body } = await t.batch([post('k', '/ApiKey', { name: 'k' })], { atomic: true })
    expect(body.details.body.message).toContain('atomic batch may not')
    expect(await t.count('ApiKey')).toBe(2)
  })
})

it('refuses a malformed batch before anything runs', async () => {
  const t = await bulkTenant(mesh)
  const [good] = contacts(1)
  for (const [json, cause] of [
    [{}, 'operations must be an array'],
    [{ operations: [good], Atomic: true }, 'no member "Atomic"'],
    [{ operations: [good], atomic: 'true' }, 'atomic must be a boolean'],
    [{ operations: [good, good] }, 'operations.1.id repeats "c0"'],
    [{ operations: [good, null] }, 'operations.1 must be an object'],
    [{ operations: [good, { id: 'b', path: '/Deal' }] }, 'operations.1.method'],
    [{ operations: [good, post('b', ['/Deal/', 7])] }, 'operations.1.path'],
    [{ operations: [good, post('b', '/Deal', { contact: ref('b') })] }, 'no earlier operation'],
  ]) {
    const { status, body } = await t.call('/batch', { json })
    expect([status, body.error]).toEqual([400, 'invalid_request'])
    expect(body.message).toContain(cause)
  }
  expect(await t.count('Contact')).toBe(0)
})

it("is on the SDK and Cap'n Web, where one request's batches share its cap", async () => {
  const t = await bulkTenant(mesh)
  const $ = Headlessly({ tenant: t.name, apiKey: t.apiKey, endpoint: mesh.url })
  expect((await $.batch({ operations: contacts(1) })).results[0].body.name).toBe('C 0')

  const api = newHttpBatchRpcSession(`${t.url}/rpc`).authenticate(t.apiKey)
  const [first, second] = await Promise.allSettled(
    [600, 600].map((count) => api.batch({ operations: contacts(count) })),
  )
  expect(first.value.results).toHaveLength(600)
  expect(second.reason.code).toBe('entity_limit_exceeded')
  expect(await t.count('Contact')).toBe(601)
})

it('creates an unused tenant by writing, and not by reading or with a key that cannot write', async () => {
  const t = await bulkTenant(mesh)
  const { secret } = await t.keyWith(['read'])
  const stranger = await bulkTenant(mesh)
  const url = `/~${t.name}-new`
  const send = (token, operations, atomic) =>
    mesh.fetch(`${url}/batch`, { token, json: { operations, atomic } })
  const isFree = async () => (await mesh.fetch(`${url}/Contact`, { token: stranger.apiKey })).ok
  for (const atomic of [false, true]) {
    const read = await send(t.apiKey, [{ id: 'r', method: 'GET', path: '/Contact' }], atomic)
    expect((await read.json()).results[0].body.total).toBe(0)
    expect((await send(secret, contacts(1), atomic)).status).toBe(403)
  }
  expect((await send(t.apiKey, [post('bad', '/Contact', {})], true)).status).toBe(422)
  expect(await isFree()).toBe(true)
  expect(statuses({ body: await (await send(t.apiKey, contacts(2), false)).json() })).toEqual([
    201, 201,
  ])
  expect(await isFree()).toBe(false)
})

it('is closed to a visitor, as are import and export', async () => {
  for (const [path, json] of [
    ['batch', { operations: [{ id: 'a', method: 'GET', path: '/Contact' }] }],
    ['import/Contact', [{ name: 'x' }]],
    ['import/Contact/preview', [{ name: 'x' }]],
    ['import/Contact'],
    ['export/Contact'],
    ['api/export', ['Contact']],
  ]) {
    expect((await mesh.fetch(`/~demo/${path}`, { json })).status, path).toBe(401)
  }
})
