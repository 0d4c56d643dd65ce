import { describe, expect, it } from 'vitest'
import { sharedMesh } from '../support/index.ts'
import { viaRest } from './test/clients.ts'
import { feeds } from './test/feed.ts'
import { checkpoint, inMilliseconds } from './test/time.ts'

const mesh = sharedMesh()
const [serverSent, socket, browserSocket] = feeds

async function start() {
  const tenant = await mesh.tenant()
  const $ = viaRest({ ...tenant, apiKey: tenant.adminKey })
  return { tenant, $, add: (name) => $.Contact.create({ name }) }
}

describe.each(feeds)('the feed as $name', ({ open }) => {
  it('sends the matching backlog and then live events, as the paged feed has them', async () => {
    const { tenant, $, add } = await start()
    await add('past\n\ndata: 1')
    const feed = await open(tenant, { type: 'Contact' })
    await expect.poll(() => feed.names).toEqual(['past\n\ndata: 1'])
    await $.Deal.create({ value: 1 })
    await add('live')
    await expect.poll(() => feed.names).toHaveLength(2)
    const { results } = await $.events.list({ type: 'Contact' })
    expect(feed.messages).toEqual(results.map((it) => ({ ...it, cursor: expect.any(String) })))
  })

  it('resumes from a cursor with no gap or repeat, while writes go on', async () => {
    const { tenant, $, add } = await start()
    const writing = Promise.all(
      ['a', 'b', 'c'].map(async (writer) => {
        for (let count = 0; count < 20; count++) await add(writer + count)
      }),
    )
    const seen = []
    while (seen.length < 60) {
      const cursor = seen.at(-1)?.cursor
      const feed = await open(tenant, { type: 'Contact', limit: 7, ...(cursor && { cursor }) })
      await expect.poll(() => feed.messages.length, { interval: 5 }).toBeGreaterThanOrEqual(15)
      seen.push(...feed.messages.slice(0, 15))
      feed.close()
    }
    await writing
    const { results } = await $.events.list({ type: 'Contact' })
    expect(seen.map(({ id }) => id)).toEqual(results.map(({ id }) => id))
  })

  it('ends at `before`, whether that has passed or is still to come', async () => {
    const { tenant, $, add } = await start()
    await add('early')
    const before = new Date(Date.parse(await checkpoint($)) + 1).toISOString()
    await add('late')
    const past = await open(tenant, { type: 'Contact', before })
    const coming = await open(tenant, { type: 'Contact', before: inMilliseconds(300) })
    await expect.poll(() => [past.isOver, coming.isOver]).toEqual([true, true])
    expect([past.names, coming.names]).toEqual([['early'], ['early', 'late']])
  })

  it('ends when its tenant is deleted', async () => {
    const { tenant, $, add } = await start()
    await add('only')
    const feed = await open(tenant, { type: 'Contact' })
    await expect.poll(() => feed.names).toEqual(['only'])
    await $.destroy({ confirm: tenant.name })
    await expect.poll(() => feed.isOver).toBe(true)
  })
})

it.each([serverSent, browserSocket])('$name names a bad query or token', async ({ open }) => {
  const tenant = await mesh.tenant()
  const refused = [
    await open(tenant, { type: 'Widget' }),
    await open(tenant, { cursor: 'nonsense' }),
    await open({ ...tenant, apiKey: 'wrong' }, {}),
  ]
  await expect.poll(() => refused.every(({ isOver }) => isOver)).toBe(true)
  const errors = ['invalid_type', 'invalid_cursor', 'unauthorized']
  expect(refused.flatMap(({ names }) => names)).toEqual(errors)
})

it("server-sent events resume from an EventSource's Last-Event-ID", async () => {
  const { tenant, $, add } = await start()
  await add('seen')
  const { cursor } = await $.events.list({})
  await add('missed')
  const feed = await serverSent.open(tenant, { cursor: 'latest' }, { 'last-event-id': cursor })
  await expect.poll(() => feed.names).toEqual(['missed'])
})

it('a socket stays open while its tenant hibernates, and misses nothing', async () => {
  const { tenant, add } = await start()
  await add('skipped')
  const feed = await socket.open(tenant, { cursor: 'latest' })
  await add('before')
  await expect.poll(() => feed.names).toEqual(['before'])
  await mesh.evict('tenant', 'TenantObject', tenant.name)
  await add('after')
  await expect.poll(() => feed.names).toEqual(['before', 'after'])
  expect(feed.isOver).toBe(false)
})

it('a scheduled effect runs by alarm in an evicted tenant, and reaches the feed', async () => {
  const { tenant, $ } = await start()
  const feed = await socket.open(tenant, { type: 'Content.Published' })
  const [{ $id }, later] = await Promise.all(
    ['News', 'Later'].map((title) => $.Content.create({ title })),
  )
  await $.Content.schedule(later.$id, { scheduledAt: '9999-12-31T00:00:00Z' })
  const { scheduledAt } = await $.Content.schedule($id, { scheduledAt: inMilliseconds(700) })
  await mesh.evict('tenant', 'TenantObject', tenant.name)
  await expect.poll(() => feed.messages).toMatchObject([{ target: $id, actor: 'system' }])
  expect(feed.messages[0].data.publishedAt >= scheduledAt).toBe(true)
})

describe('the end of the log', () => {
  it('gives the last matches in commit order, with a cursor that goes on from them', async () => {
    const { tenant, $, add } = await start()
    for (const name of ['a', 'b', 'c']) await add(name)
    await $.Deal.create({ value: 1 })
    const namesOf = ({ results }) => results.map(({ data }) => data.name)
    const page = await $.events.list({ type: 'Contact', last: 2 })
    expect(namesOf(page)).toEqual(['b', 'c'])
    expect(namesOf(await $.events.list({ type: 'Contact', last: 9 }))).toEqual(['a', 'b', 'c'])
    for (const name of ['d', 'e', 'f']) await add(name)
    const next = await $.events.list({ type: 'Contact', last: 2, cursor: page.cursor })
    expect(namesOf(next)).toEqual(['d', 'e', 'f'])
    expect((await tenant.fetch('/events?last=0')).status).toBe(400)
  })
})
