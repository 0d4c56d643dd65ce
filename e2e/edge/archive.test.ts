import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest'
import type { TestMesh } from '../support/index.ts'
import { SLOWLY, sql, startEdge } from './test/edge.ts'

const asAdmin = (tenant, path, call) => tenant.fetch(path, { token: tenant.adminKey, ...call })
const add = async (tenant, name) => (await asAdmin(tenant, '/Contact', { json: { name } })).json()
const destroy = (tenant) =>
  asAdmin(tenant, '/', { method: 'DELETE', json: { confirm: tenant.name } })

async function logOf(tenant) {
  const events = []
  for (let page = { hasMore: true, cursor: 'start' }; page.hasMore; events.push(...page.results)) {
    page = await (await asAdmin(tenant, `/events?limit=1000&cursor=${page.cursor}`)).json()
  }
  return events
}

/** A tenant's archive, in the shape of its log. */
async function archiveOf(mesh, { name }) {
  const query = `SELECT * EXCLUDE (key, seq, tenantId) FROM changes WHERE tenant = '${name}' ORDER BY seq`
  return (await sql(mesh, query)).map(({ data, previous, input, ...event }) => ({
    ...event,
    data: JSON.parse(data),
    ...(previous && { previous: JSON.parse(previous) }),
    ...(input && { input: JSON.parse(input) }),
  }))
}

async function caughtUp(mesh, tenant) {
  const log = await logOf(tenant)
  await vi.waitFor(
    async () => expect(await archiveOf(mesh, tenant)).toHaveLength(log.length),
    SLOWLY,
  )
  expect(await archiveOf(mesh, tenant)).toEqual(log)
  return log
}

const operator = (mesh) => async (path, json) =>
  (await mesh.fetch(`/services/analytics/api/${path}`, { json, token: mesh.operatorToken })).json()

async function filesOf(mesh, { name }) {
  const pages = ['requests', 'changes'].map((table) => operator(mesh)('files/list', { table }))
  const keys = (await Promise.all(pages)).flatMap((page) => page.keys)
  return keys.filter((key) => key.includes(`/tenant=${name}/`))
}

describe.concurrent('the archive', () => {
  let mesh: TestMesh
  beforeAll(async () => {
    mesh = await startEdge()
  })
  afterAll(() => mesh?.stop())

  it('catches up with nothing missing after the collector was down, and erases what it owes', async ({
    expect,
  }) => {
    await using own = await startEdge()
    const [kiln, gone] = [await own.tenant(), await own.tenant()]
    await caughtUp(own, gone)
    const analytics = { main: join(import.meta.dirname, 'test/down.ts'), migrations: [] }
    await own.restart({ workers: { analytics: { ...analytics, durable_objects: {} } } })

    const operations = Array.from({ length: 1200 }, (_, at) => ({
      ...{ id: String(at), method: 'POST', path: '/Contact' },
      body: { name: `Contact ${at}` },
    }))
    const batch = await (await asAdmin(kiln, '/batch', { json: { operations } })).json()
    const update = { method: 'PATCH', json: { name: "O'Brien 陶" } }
    const replies = [
      await kiln.fetch(`/Contact/${batch.results[0].body.$id}`, update),
      await own.fetch('/health'),
      await destroy(gone),
      await kiln.fetch('/traffic'),
    ]
    expect(replies.map((it) => it.status)).toEqual([200, 200, 204, 503])
    await expect.poll(() => own.logs().join('\n')).toContain(`archive of ${kiln.name} is behind`)
    await own.kill()
    await own.restart({ workers: {} })

    await expect.poll(() => filesOf(own, gone), SLOWLY).toEqual([])
    // Only the alarm wakes the tenant: nothing is asked of it until its archive is whole.
    await expect.poll(async () => (await archiveOf(own, kiln)).length, SLOWLY).toBe(1203)
    expect(await caughtUp(own, kiln)).toHaveLength(1203)
  }, 120_000)

  it("blanks an erased entity in every file, as the tenant's log does", async ({ expect }) => {
    const kiln = await mesh.tenant()
    const [ines] = [await add(kiln, 'Ines Duarte'), await add(kiln, 'Tomas Berg')]
    // Enough to close the first file, so that her history is in two.
    for (const _ of [1, 2])
      await asAdmin(kiln, '/Content', { json: { title: 'Long', body: 'x'.repeat(300_000) } })
    await caughtUp(mesh, kiln)
    await asAdmin(kiln, `/Contact/${ines.$id}`, { method: 'PATCH', json: { name: 'Ines Berg' } })
    await caughtUp(mesh, kiln)

    await asAdmin(kiln, `/Contact/${ines.$id}/erase`, { json: {} })

    const log = JSON.stringify(await caughtUp(mesh, kiln))
    expect(log).toContain('Tomas Berg')
    expect(log).not.toContain('Ines')
    const files = (await filesOf(mesh, kiln)).filter((key) => key.startsWith('changes/'))
    expect(files.length).toBeGreaterThan(1)
    expect(files[0]).toMatch(/^changes\/tenant=\w+\/tenantId=[\w-]+\/day=[\d-]{10}\/0+\.parquet$/)
  }, 120_000)

  it("removes a deleted tenant's files, and gives whoever takes its name nothing", async ({
    expect,
  }) => {
    const [first, neighbour] = [await mesh.tenant({ name: 'reused' }), await mesh.tenant()]
    await first.fetch('/Deal')
    const requests = `SELECT "tenantId" FROM requests WHERE path = '/~reused/Deal'`
    await expect.poll(() => sql(mesh, requests), SLOWLY).toHaveLength(1)
    const [{ tenantId: id }] = await sql(mesh, requests)

    await destroy(first)

    expect(await filesOf(mesh, first)).toEqual([])
    const tenant = { name: 'reused', id, since: new Date().toISOString() }
    await operator(mesh)('collect/changes', { tenant, changes: [change(1)] })
    expect(await filesOf(mesh, first)).toEqual([])
    await mesh.fetch('/~reused/Ticket')
    const second = await mesh.tenant({ name: 'reused' })
    await caughtUp(mesh, second)
    await caughtUp(mesh, neighbour)
    const strays = `SELECT tenant FROM requests WHERE path = '/~reused/Ticket'`
    await expect.poll(() => sql(mesh, strays), SLOWLY).toEqual([{ tenant: null }])
    expect(JSON.stringify(await (await second.fetch('/traffic')).json())).not.toMatch(/Deal|Ticket/)
  })

  it('takes a repeat once, and sends the tenant back after a gap', async ({ expect }) => {
    const tenant = { name: 'by-hand', id: 'one', since: new Date().toISOString() }
    const send = async (...seqs) =>
      (await operator(mesh)('collect/changes', { tenant, changes: seqs.map(change) })).position

    const positions = [await send(1, 2), await send(1, 2, 3), await send(5, 6), await send(4, 6)]

    expect(positions).toEqual([2, 3, 3, 4])
    expect(
      await sql(mesh, `SELECT key FROM changes WHERE tenant = 'by-hand' ORDER BY seq`),
    ).toEqual([1, 2, 3, 4].map((seq) => ({ key: `one:${seq}` })))
  })
})

function change(seq) {
  return {
    ...{ seq, id: `evt_${seq}`, type: 'Deal.Created', target: `deal_${seq}`, actor: 'system' },
    ...{ timestamp: new Date().toISOString(), version: 1, data: '{}', previous: null, input: null },
  }
}
