import { expect, it } from 'vitest'
import { talliesByHour, trafficOf } from './traffic.ts'

const NOW = Date.parse('2026-03-10T09:30:00Z')

const event = (given) => ({
  ...{ timestamp: '2026-03-10T09:00:00Z', hostname: 'mesh.example', path: '/~kiln/Deal' },
  tenant: 'kiln',
  ...{ status: 200, cache: 'BYPASS', country: null, userId: null, anonymousId: null, ...given },
})
const traffic = (events, range = '24h') => trafficOf(talliesByHour(events.map(event)), range, NOW)

it('sums each hour, fills the quiet ones, and counts a visitor once', () => {
  const { series, totals, countries } = traffic([
    { anonymousId: 'a', cache: 'HIT', country: 'PT' },
    { anonymousId: 'a', userId: 'member_1', status: 404, country: 'SE' },
    { anonymousId: 'a', status: 503, country: 'SE', timestamp: '2026-03-09T10:00:00Z' },
    { anonymousId: 'too early', timestamp: '2026-03-09T09:59:59Z' },
    { anonymousId: 'too late', timestamp: '2026-03-10T10:00:00Z' },
  ])

  expect(series.map((it) => it.requests)).toEqual([1, ...Array(22).fill(0), 2])
  expect(series[0]).toMatchObject({ start: '2026-03-09T10:00:00.000Z', serverErrors: 1 })
  expect(totals).toEqual({
    requests: 3,
    visitors: 2,
    cacheHits: 1,
    clientErrors: 1,
    serverErrors: 1,
  })
  expect(countries).toEqual([
    { name: 'SE', requests: 2 },
    { name: 'PT', requests: 1 },
  ])
})

it('sums whole days in UTC for the longer ranges', () => {
  const times = ['2026-03-03T23:59:59Z', '2026-03-04T00:00:00Z', '2026-03-04T23:00:00Z']
  const events = times.map((timestamp) => ({ timestamp }))

  expect(traffic(events, '7d').series.map((it) => it.requests)).toEqual([2, 0, 0, 0, 0, 0, 0])
  expect(traffic(events, '30d').series).toHaveLength(30)
  expect(traffic(events, '30d').totals.requests).toBe(3)
})

it("ranks routes without their ids, and a site's pages with their host", () => {
  const { paths } = traffic([
    { path: '/~kiln/Deal/deal_Zp6Kx3Rmb/close' },
    { path: '/crm/~kiln/Deal/deal_B3vLs9Yfe/close' },
    { path: '/guide', hostname: 'kiln.sites.example' },
  ])

  expect(paths).toEqual([
    { name: '/Deal/:id/close', requests: 2 },
    { name: 'kiln.sites.example/guide', requests: 1 },
  ])
})

it.each([
  [511, 0],
  [20_000, 0.1],
])('counts %i visitors within a share of %f, in a bounded space', (length, error) => {
  const events = Array.from({ length }, (_, at) => ({ userId: `member_${at}`, path: `/${at}` }))
  const twice = [...events, ...events]

  expect(Math.abs(traffic(twice).totals.visitors / length - 1)).toBeLessThanOrEqual(error)
  expect(JSON.stringify(talliesByHour(twice.map(event))).length).toBeLessThan(10_000)
})
