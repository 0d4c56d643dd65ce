import { describe, expect, it } from 'vitest'
import { sharedMesh } from '../support/index.ts'
import { namesIn, refusal, transports, viaRest } from './test/clients.ts'

const mesh = sharedMesh()
const INSTANT = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/)
const ABSENT = 'contact_AAAAAAAAAA'

describe.each(transports)('entities over $name', ({ name, connect }) => {
  const start = async () => {
    const tenant = await mesh.tenant()
    return { tenant, $: connect(tenant) }
  }

  it('are created with defaults, and with the meta-fields that only the server sets', async () => {
    const { tenant, $ } = await start()
    const key = await $.ApiKey.findOne({ name: 'API key' })
    const forged = { $id: ABSENT, $type: 'Deal', $context: 'x', $version: 9, $createdBy: 'me' }
    const contact = await $.Contact.create({
      ...forged,
      name: 'Ines Duarte',
      lastEngagement: '2026-03-02T10:15:00+02:00',
      createdAt: '2001-01-01T00:00:00Z',
      updatedAt: '2001-01-01T00:00:00Z',
    })
    expect(contact).toStrictEqual({
      $id: expect.stringMatching(/^contact_[A-Za-z0-9]{8,12}$/),
      $type: 'Contact',
      $context: tenant.url,
      $version: 1,
      $createdBy: key.$id,
      name: 'Ines Duarte',
      lastEngagement: '2026-03-02T08:15:00.000Z',
      stage: 'Lead',
      status: 'Active',
      createdAt: INSTANT,
      updatedAt: contact.createdAt,
    })
    expect(contact.$id).not.toBe(ABSENT)
    expect(contact.createdAt).not.toMatch(/^2001/)
    expect(await $.Contact.fetch(contact.$id)).toStrictEqual(contact)
    expect(await $.Contact.get(contact.$id)).toStrictEqual(contact)
    expect(await viaRest(tenant).Contact.fetch(contact.$id)).toStrictEqual(contact)
  })

  it('merge an update at the top level, unset with null, and count their versions', async () => {
    const { $ } = await start()
    const plan = await $.Plan.create({ name: 'Solo', badge: 'New', limits: { seats: 1, gb: 5 } })
    const updated = await $.Plan.update(plan.$id, { badge: null, limits: { seats: 2 } })
    const { badge: _, ...kept } = plan
    expect(updated).toStrictEqual({
      ...kept,
      $version: 2,
      limits: { seats: 2 },
      updatedAt: INSTANT,
    })
    expect(await refusal($.Plan.update(plan.$id, { name: null }))).toMatchObject({
      code: 'validation_error',
      details: [{ field: 'name' }],
    })
  })

  it('refuse a write to a version that has passed, and repeat an idempotent one', async () => {
    const { $ } = await start()
    const { $id } = await $.Deal.create({ value: 1 })
    await $.Deal.update($id, { value: 2 }, { ifMatch: 1 })
    const stale = { code: 'version_mismatch', status: 412 }
    expect(await refusal($.Deal.update($id, { value: 3 }, { ifMatch: 1 }))).toMatchObject(stale)
    expect(await refusal($.Deal.advance($id, {}, { ifMatch: 1 }))).toMatchObject(stale)
    expect(await refusal($.Deal.delete($id, { ifMatch: 1 }))).toMatchObject(stale)

    const once = { idempotencyKey: 'advance-1' }
    const first = await $.Deal.advance($id, {}, once)
    expect(await $.Deal.advance($id, {}, once)).toEqual(first)
    expect(await refusal($.Deal.advance($id, { value: 9 }, once))).toMatchObject({ status: 409 })
    expect(await $.Deal.fetch($id)).toMatchObject({ $version: 3, value: 2, stage: 'Qualified' })
  })

  it('expand relations one level deep, and keep only the fields asked for', async () => {
    const { $ } = await start()
    const organization = await $.Organization.create({ name: 'Kiln' })
    const contact = await $.Contact.create({ name: 'Ada', organization: organization.$id })
    const deal = await $.Deal.create({ value: 5, contact: contact.$id })
    const include = ['organization', 'deals']
    expect(await $.Contact.fetch(contact.$id, { include })).toEqual({
      ...contact,
      organization,
      deals: [deal],
    })
    expect(await $.Deal.fetch(deal.$id, { include: ['contact'], fields: ['value'] })).toStrictEqual(
      {
        $id: deal.$id,
        $type: 'Deal',
        value: 5,
        contact,
      },
    )
  })

  it('leave current reads when deleted, and free their unique values', async () => {
    const { $ } = await start()
    const data = { name: 'Ada', email: 'ada@example.com' }
    const { $id, createdAt } = await $.Contact.create(data)
    const deal = await $.Deal.create({ value: 5, contact: $id })
    expect(await refusal($.Contact.create(data))).toMatchObject({
      code: 'conflict',
      status: 409,
      field: 'email',
      existingId: $id,
    })
    expect(await $.Contact.delete($id)).toBeUndefined()

    expect(await refusal($.Contact.fetch($id))).toEqual({
      code: 'not_found',
      status: 404,
      message: `Contact ${$id} does not exist.`,
      type: 'Contact',
      id: $id,
    })
    expect(await $.Contact.get($id)).toBeNull()
    expect(await $.Contact.search({})).toStrictEqual({ results: [], total: 0, hasMore: false })
    expect((await $.Deal.fetch(deal.$id)).contact).toBe($id)
    expect((await $.Deal.fetch(deal.$id, { include: ['contact'] })).contact).toBeNull()
    expect(await $.Contact.fetch($id, { asOf: createdAt })).toMatchObject(data)
    expect((await refusal($.Deal.create({ value: 1, contact: $id }))).code).toBe('validation_error')
    expect((await $.Contact.create(data)).$id).not.toBe($id)
  })

  it('are erased from the history and the search index, by an admin key alone', async () => {
    const { tenant, $ } = await start()
    const { $id, createdAt } = await $.Contact.create({ name: 'Zebedee', phone: '555-0100' })
    await $.Contact.update($id, { phone: '555-0199' })
    expect((await refusal($.Contact.erase($id))).status).toBe(403)
    expect(await $.Contact.count({ $text: 'zeb' })).toBe(1)

    await connect({ ...tenant, apiKey: tenant.adminKey }).Contact.erase($id)
    const { results } = await $.events.list({ entity: $id })
    expect(results.map(({ type }) => type)).toEqual(
      ['Created', 'Updated', 'Erased'].map((action) => `Contact.${action}`),
    )
    expect(JSON.stringify(results)).not.toMatch(/Zebedee|555-01/)
    expect(await $.Contact.count({ $text: 'zeb' })).toBe(0)
    expect(await $.Contact.get($id, { asOf: createdAt })).toBeNull()
  })

  it('refuse bad input with its code and field, and write nothing', async () => {
    const { $ } = await start()
    const { $id } = await $.Contact.create({ name: 'Ada' })
    const deal = await $.Deal.create({ value: 1 })
    const { cursor } = await $.events.list({})
    const invalid = (...fields) => ({
      code: 'validation_error',
      status: 422,
      details: fields.map((field) => ({ field, message: expect.any(String) })),
    })
    const bad = (code) => ({ code, status: 400 })
    const cases = [
      [() => $.Contact.create({}), invalid('name')],
      [() => $.Contact.create({ name: 'A', nickname: 'x' }), invalid('nickname')],
      [() => $.Contact.create({ name: 7, stage: 'lead' }), invalid('name', 'stage')],
      [() => $.Contact.update($id, { manager: ABSENT }), invalid('manager')],
      [() => $.Contact.update($id, { manager: deal.$id }), invalid('manager')],
      [() => $.Contact.update($id, { deals: [] }), invalid('deals')],
      [() => $.Deal.update(deal.$id, { probability: 101 }), invalid('probability')],
      [() => $.Deal.create({ value: '5' }), invalid('value')],
      [
        () => $.Deal.create({ value: 5, actualCloseDate: '2026-02-30' }),
        invalid('actualCloseDate'),
      ],
      [() => $.Contact.assign($id, {}), invalid('owner')],
      [() => $.Contact.update(ABSENT, { name: 'x' }), { code: 'not_found', id: ABSENT }],
      [() => $.Contact.fetch('nonsense'), bad('invalid_id')],
      [() => $.Contact.fetch(deal.$id), bad('invalid_id')],
      [() => $.Contact.fetch($id, { include: ['name'] }), bad('invalid_include')],
      [() => $.Contact.fetch($id, { fields: ['nickname'] }), bad('invalid_fields')],
      [() => $.Contact.fetch($id, { asOf: 'yesterday' }), bad('invalid_request')],
    ]
    for (const [call, expected] of cases) {
      expect(await refusal(call()), String(call)).toMatchObject(expected)
    }
    expect((await $.events.list({ cursor })).results).toEqual([])
  })

  it('store and find hostile text as text', async () => {
    const { $ } = await start()
    const texts = [
      "'; DROP TABLE store_events; --",
      '__proto__',
      'say "hi" OR NEAR(a b) * ^',
      '100%_\\ $1 ?',
      '👩‍👩‍👧 🎉 مرحبا',
      '<script>alert(1)</script>\r\n\u2028data: x',
    ]
    for (const text of texts) await $.Contact.create({ name: text })
    for (const text of texts) {
      expect(namesIn(await $.Contact.search({ filter: { name: text } }))).toEqual([text])
      expect(namesIn(await $.Contact.search({ filter: { $text: text } }))).toContain(text)
    }
    expect(namesIn(await $.Contact.search({ filter: { $text: '"drop' } }))).toEqual([texts[0]])
  })

  it('can be read whatever the keys in a json field', async () => {
    const { tenant, $ } = await start()
    const json = '{"__proto__":{"admin":true},"constructor":1,"prototype":2,"toJSON":3,"plain":[4]}'
    const limits = JSON.parse(json)
    const { $id } = await viaRest(tenant).Plan.create({ name: 'Odd', limits })
    const read = (await $.Plan.fetch($id)).limits
    expect(read.plain).toEqual([4])
    expect(read.admin).toBeUndefined()
    // Cap'n Web and superjson cannot carry those keys.
    if (!/Cap'n|tRPC/.test(name)) expect(JSON.stringify(read)).toBe(json)
  })
})

// The SDK has no member for what does not exist, so there the compiler gives these answers.
describe.each(transports.filter(({ name }) => name !== 'SDK'))('over $name', ({ connect }) => {
  it('an unknown type or verb, or a change to an Event, is refused', async () => {
    const $ = connect(await mesh.tenant())
    const { $id } = await $.Event.create({ name: 'signup', type: 'track' })
    const unknownType = { code: 'invalid_type', status: 400 }
    expect(await refusal($.Widget.search({}))).toMatchObject(unknownType)
    expect(await refusal($.contacts.create({ name: 'x' }))).toMatchObject(unknownType)
    expect(await refusal($.Event.frobnicate($id))).toMatchObject({ code: 'invalid_verb' })
    const notAllowed = { code: 'method_not_allowed', status: 405 }
    expect(await refusal($.Event.update($id, { name: 'x' }))).toMatchObject(notAllowed)
    expect(await refusal($.Event.delete($id))).toMatchObject(notAllowed)
    expect(await refusal($.Event.rollback($id, { asOf: new Date() }))).toMatchObject(notAllowed)
  })
})
