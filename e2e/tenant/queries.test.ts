import { beforeAll, describe, expect, it } from 'vitest'
import { sharedMesh, type TestTenant } from '../support/index.ts'
import { namesIn, refusal, transports, viaRest } from './test/clients.ts'
import { checkpoint } from './test/time.ts'

const mesh = sharedMesh()
let tenant: TestTenant
const ids = {}

beforeAll(async () => {
  const created = await mesh.tenant()
  // Every test here shares it, so they use the key that has no rate limit.
  tenant = { ...created, apiKey: created.adminKey }
  const $ = viaRest(tenant)
  const kiln = await $.Organization.create({ name: 'Kiln', size: 12 })
  const mill = await $.Organization.create({ name: 'Mill', size: 400 })
  for (const contact of [
    { name: 'Ines Duarte', leadScore: 10, organization: kiln.$id, title: 'Potter' },
    { name: 'Tomas Berg', leadScore: 20, organization: mill.$id, stage: 'Qualified' },
    { name: 'ada', leadScore: 20, stage: 'Customer', title: 'Head of potter and glaze work' },
    { name: 'Martine' },
  ]) {
    ids[contact.name] = (await $.Contact.create(contact)).$id
    await checkpoint($)
  }
  await $.Deal.create({ name: 'Small', value: 5, contact: ids['Ines Duarte'] })
  await $.Deal.create({ name: 'Large', value: 500, contact: ids['Ines Duarte'] })
  await $.Deal.create({ name: 'Middling', value: 50, contact: ids['Tomas Berg'] })
  const issue = await $.Issue.create({ title: 'Busy' })
  ids.issue = issue.$id
  await $.Comment.create({ body: 'oldest', issue: issue.$id })
  await checkpoint($)
  await Promise.all(
    Array.from({ length: 104 }, (_, n) => $.Comment.create({ body: `c${n}`, issue: issue.$id })),
  )
})

const [INES, TOMAS, ADA, MARTINE] = ['Ines Duarte', 'Tomas Berg', 'ada', 'Martine']

const FILTERS = [
  [{ stage: 'Lead' }, [INES, MARTINE]],
  [{ leadScore: { $eq: 20 }, stage: 'Customer' }, [ADA]],
  [{ leadScore: { $ne: 20 } }, [INES, MARTINE]],
  [{ leadScore: { $gt: 10 } }, [TOMAS, ADA]],
  [{ leadScore: { $gte: 10, $lt: 20 } }, [INES]],
  [{ leadScore: { $lte: 20 } }, [INES, TOMAS, ADA]],
  [{ stage: { $in: ['Qualified', 'Customer'] } }, [TOMAS, ADA]],
  [{ leadScore: { $nin: [10] } }, [TOMAS, ADA, MARTINE]],
  [{ title: { $exists: true } }, [INES, ADA]],
  [{ title: { $exists: false } }, [TOMAS, MARTINE]],
  [{ name: { $regex: '^[a-z]+$' } }, [ADA]],
  [{ name: { $regex: '^ines' } }, []],
  [{ leadScore: { $not: { $gt: 10 } } }, [INES, MARTINE]],
  [{ $or: [{ name: 'ada' }, { $and: [{ stage: 'Lead' }, { leadScore: 10 }] }] }, [INES, ADA]],
  [{ $text: 'ine DUA' }, [INES]],
  [{ $text: 'ine' }, [INES]],
  [{ $text: 'ine pot' }, [INES]],
  [{ 'organization.size': { $gt: 100 } }, [TOMAS]],
  [{ 'deals.value': { $gt: 100 } }, [INES]],
  [{ createdAt: { $gt: '2020-01-01T05:00:00+05:00' }, name: 'ada' }, [ADA]],
]

const REFUSED = [
  [{ filter: { nickname: 'x' } }, 'invalid_filter'],
  [{ filter: { name: { $like: 'x' } } }, 'invalid_filter'],
  [{ filter: { $or: { name: 'x' } } }, 'invalid_filter'],
  [{ filter: { name: { $regex: '(a)\\1' } } }, 'invalid_filter'],
  [{ filter: { name: { $regex: 'a(?=b)' } } }, 'invalid_filter'],
  [{ filter: { name: { $regex: 'a'.repeat(257) } } }, 'invalid_filter'],
  [{ filter: { 'manager.organization.parent.name': 'x' } }, 'invalid_filter'],
  [{ sort: 'nickname' }, 'invalid_sort'],
  [{ limit: 101 }, 'limit_exceeded'],
  [{ limit: 0 }, 'invalid_request'],
  [{ offset: -1 }, 'invalid_request'],
  [{ cursor: 'nonsense' }, 'invalid_cursor'],
  [{ include: ['nickname'] }, 'invalid_include'],
  [{ fields: ['nickname'] }, 'invalid_fields'],
]

describe.each(transports)('queries over $name', ({ connect }) => {
  it('match by every operator', async () => {
    const $ = connect(tenant)
    for (const [filter, names] of FILTERS) {
      const page = await $.Contact.search({ filter, sort: 'createdAt' })
      expect([namesIn(page), page.total], JSON.stringify(filter)).toEqual([names, names.length])
    }
    const filter = { 'contact.organization.size': 12 }
    expect(namesIn(await $.Deal.search({ filter, sort: 'value' }))).toEqual(['Small', 'Large'])
  })

  it('sort by newest, by the fields given with ties by id, or by the best match', async () => {
    const $ = connect(tenant)
    const sorted = async (query) => namesIn(await $.Contact.search(query))
    expect(await sorted({})).toEqual([MARTINE, ADA, TOMAS, INES])
    expect(await sorted({ sort: '-leadScore,-name' })).toEqual([ADA, TOMAS, INES, MARTINE])
    const tied = ids[ADA] < ids[TOMAS] ? [ADA, TOMAS] : [TOMAS, ADA]
    expect(await sorted({ sort: { leadScore: -1 }, limit: 2 })).toEqual(tied)
    expect(await sorted({ filter: { $text: 'potter' } })).toEqual([INES, ADA])
  })

  it('page by cursor or by offset', async () => {
    const $ = connect(tenant)
    const first = await $.Comment.search({})
    expect(first).toMatchObject({ total: 105, hasMore: true, results: { length: 25 } })
    const second = await $.Comment.search({ cursor: first.cursor, limit: 100 })
    expect(second).toStrictEqual({ total: 105, hasMore: false, results: expect.any(Array) })
    expect(new Set([...first.results, ...second.results].map(({ $id }) => $id)).size).toBe(105)
    expect((await $.Comment.search({ offset: 25, limit: 100 })).results).toEqual(second.results)

    const { cursor } = first
    expect((await refusal($.Comment.search({ cursor, offset: 1 }))).code).toBe('invalid_request')
    expect((await refusal($.Comment.search({ cursor, sort: 'body' }))).code).toBe('invalid_cursor')
    expect((await refusal($.Contact.search({ cursor }))).code).toBe('invalid_cursor')
  })

  it('find all matches, the first, or their number', async () => {
    const $ = connect(tenant)
    expect(await $.Comment.find({ issue: ids.issue })).toHaveLength(105)
    expect(await $.Comment.find({}, { limit: 102, fields: ['body'] })).toHaveLength(102)
    expect(await $.Comment.count({ body: { $regex: '^c10' } })).toBe(5)
    expect(await $.Deal.findOne({ value: { $gt: 100 } })).toMatchObject({ name: 'Large' })
    expect(await $.Deal.findOne({ value: 0 })).toBeNull()
  })

  it('include the newest 100 of a many relation, and say which were cut short', async () => {
    const { results } = await connect(tenant).Issue.search({ include: ['comments'] })
    expect(results).toMatchObject([{ $more: ['comments'], comments: { length: 100 } }])
    expect(results[0].comments.map(({ body }) => body)).not.toContain('oldest')
  })

  it('take 5,000 ids, a long prefix, and a pattern that would backtrack for ever', async () => {
    const $ = connect(tenant)
    const others = Array.from({ length: 5000 }, (_, n) => `contact_${1e7 + n}`)
    expect(namesIn(await $.Contact.find({ $id: { $in: [...others, ids[ADA]] } }))).toEqual([ADA])
    const long = 'a'.repeat(200)
    const { $id } = await $.Event.create({ name: `${long}!`, type: 'track' })
    expect(await $.Event.count({ $id, name: { $regex: `^${long}` } })).toBe(1)
    expect(await $.Event.count({ $id, name: { $regex: '^(a+)+$' } })).toBe(0)
  })

  it('are refused with the code for what is wrong', async () => {
    const $ = connect(tenant)
    for (const [query, code] of REFUSED) {
      const refused = await refusal($.Contact.search(query))
      const expected = { code, status: 400, field: expect.any(String) }
      expect(refused, JSON.stringify(query)).toMatchObject(expected)
    }
  })
})
