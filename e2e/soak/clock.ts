// On Cloudflare the clock stands still while code runs, so the writes of one request all tie.
import { isDeepStrictEqual } from 'node:util'
import { audit } from './audit.ts'
import { bodyOf, checkLogs, soakMesh } from './mesh.ts'
import { startReaders } from './readers.ts'
import { range, type Trial, until } from './trial.ts'

export async function clock(trial: Trial): Promise<void> {
  await using mesh = await soakMesh({ probes: { stopsClock: true } })
  const tenant = await mesh.tenant()
  using readers = await startReaders(trial, tenant)
  const get = (path: string) => bodyOf(tenant, path)
  async function batch(operations: object[]) {
    const json = { atomic: true, operations: operations.map((it, n) => ({ id: `${n}`, ...it })) }
    return (await bodyOf(tenant, '/batch', { json })).results.map(({ body }) => body)
  }

  const count = trial.size(5000, 500)
  const create = { method: 'POST', path: '/Deal', body: { name: 'tied', value: 1 } }
  const deals = await batch(Array(count).fill(create))
  const times = new Set(deals.map(({ createdAt }) => createdAt))
  trial.check(times.size === 1, `The clock was not stopped: one batch has ${times.size} times.`)
  const ids = deals.map(({ $id }) => $id).sort()
  trial.check(new Set(ids).size === count, 'Entities made at one instant share an id.')
  trial.count('entities made at one instant', count)

  for (const sort of ['-createdAt', 'createdAt', 'updatedAt', 'value']) {
    const found = []
    for (let page = { hasMore: true, cursor: '', results: [] }; page.hasMore; ) {
      page = await get(`/Deal?limit=100&sort=${sort}${page.cursor && `&cursor=${page.cursor}`}`)
      found.push(...page.results.map(({ $id }) => $id))
    }
    trial.check(isDeepStrictEqual(found, ids), `Pages by ${sort} skip, repeat or misplace some.`)
  }

  const path = `/Deal/${ids[0]}`
  for (const value of range(20)) {
    const [written] = await batch([{ method: 'PATCH', path, body: { value: value + 2 } }])
    const read = await get(`${path}?asOf=${written.updatedAt}`)
    trial.check(read.$version === written.$version, `asOf misses version ${written.$version}.`)
  }
  const changes = await batch(
    range(200).map((value) => ({ method: 'PATCH', path, body: { value } })),
  )
  const last = await get(`${path}?asOf=${changes.at(-1).updatedAt}`)
  trial.check(last.value === 199, `asOf gives ${last.value} after 200 changes at one instant.`)

  // Work that is paced or ended by time must still end.
  const body = ['name,value', ...range(count).map((n) => `import ${n},1`)].join('\n')
  const { id } = await bodyOf(tenant, '/import/Deal', { method: 'POST', body })
  await until('The import', async () => (await get(`/import/Deal/${id}`)).success)
  const before = new Date(Date.now() + 200).toISOString()
  const headers = { accept: 'text/event-stream' }
  const feed = await tenant.fetch(`/events?cursor=latest&before=${before}`, { headers })
  trial.check((await feed.text()).includes('event: done'), 'A feed did not end at its `before`.')
  const json = [{}, { expiresIn: 1 }]
  const token = await bodyOf(tenant, '/api/tokens/issue', { json })
  const verify = () => tenant.fetch('/api/tokens/verify', { json: [token] })
  await until("A token's expiry", async () => (await verify()).status === 401, 100)

  await readers.compareWith((await audit(trial, tenant)).log)
  checkLogs(trial, mesh)
}
