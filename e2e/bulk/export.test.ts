import { newWebSocketRpcSession } from 'capnweb'
import { describe, expect, it } from 'vitest'
import { Headlessly } from '../../bindings/sdk/index.ts'
import { sharedMesh } from '../support/index.ts'
import { bulkTenant, post } from './test/support.ts'

const mesh = sharedMesh()

/** What an import keeps. */
const kept = ({ $context, $version, $createdBy, updatedAt, ...entity }) => entity

describe('an export', () => {
  it('holds every live match, oldest first, as the API gives it', async () => {
    const t = await bulkTenant(mesh)
    const { body } = await t.batch(
      [1, 2, 3, 4].map((value) => post(`${value}`, '/Deal', { value })),
    )
    const [one, two, three, four] = body.results.map((result) => result.body)
    await t.call(`/Deal/${three.$id}`, { method: 'DELETE' })
    const response = await t.export('Deal')
    expect(response.headers.get('content-type')).toBe('application/json')
    expect(response.headers.get('content-disposition')).toBe('attachment; filename="Deal.json"')
    expect(await response.json()).toEqual([one, two, four])
    const filter = encodeURIComponent('{"value":{"$gt":1}}')
    expect(await (await t.export(`Deal?filter=${filter}&sort=-value`)).json()).toEqual([four, two])
    expect(await (await t.export('Deal?value=1')).json()).toEqual([one])
    expect(await (await t.export('Contact')).json()).toEqual([])
  })

  it('keeps text from being a formula in CSV', async () => {
    const t = await bulkTenant(mesh)
    await t.create('Contact', { name: '=1+1', phone: '+49 30' })
    const [header, row] = (await (await t.export('Contact?format=csv')).text()).split('\r\n')
    expect(header).toMatch(/^\$id,name,/)
    expect(row.split(',')).toEqual(expect.arrayContaining(["'=1+1", "'+49 30"]))
  })

  it('refuses a bad request with its cause, before any of the file', async () => {
    const t = await bulkTenant(mesh)
    for (const [path, error] of [
      ['Deal?format=xml', 'invalid_request'],
      ['Deal?limit=5', 'invalid_request'],
      ['Deal?filter={', 'invalid_filter'],
      ['Deal?fromat=csv', 'invalid_filter'],
      ['Deals', 'invalid_type'],
    ]) {
      const response = await t.export(path)
      expect([response.status, (await response.json()).error]).toEqual([400, error])
    }
    const { secret } = await t.keyWith(['write'])
    expect((await t.call('/export/Deal', { token: secret })).status).toBe(403)
  })

  it('breaks when its key is revoked, so that half a file cannot pass for all', async () => {
    const t = await bulkTenant(mesh)
    // More than the sockets on the way can hold.
    const events = Array(20).fill({ name: 'big', type: 'test', data: 'x'.repeat(490_000) })
    for (let n = 0; n < 3; n++) await t.import('Event', JSON.stringify(events), 'application/json')
    const { $id, secret } = await t.keyWith(['read'])
    const headers = { 'accept-encoding': 'identity' }
    const response = await t.fetch('/export/Event', { token: secret, headers })
    await t.call(`/ApiKey/${$id}/revoke`, { method: 'POST' })
    await expect(response.bytes()).rejects.toThrow('terminated')
  })

  it("gives the same bytes through the SDK and a Cap'n Web socket", async () => {
    const t = await bulkTenant(mesh)
    await t.create('Contact', { name: 'Åsa' })
    const file = Buffer.from(await (await t.export('Contact?format=parquet')).bytes())
    const whole = async (chunks) => Buffer.concat(await Array.fromAsync(chunks))
    const $ = Headlessly({ tenant: t.name, apiKey: t.apiKey, endpoint: mesh.url })
    expect(await whole($.export('Contact', { format: 'parquet' }))).toEqual(file)
    using root = newWebSocketRpcSession(`${t.url.replace('http', 'ws')}/rpc`)
    const chunks = await root.authenticate(t.apiKey).export('Contact', { format: 'parquet' })
    expect(await whole(chunks)).toEqual(file)
  })
})

describe.each(['json', 'csv'])('a %s export imports into another tenant unchanged', (format) => {
  it('with awkward text, unset defaults and a relation to what was deleted', async () => {
    const [from, to] = await Promise.all([bulkTenant(mesh), bulkTenant(mesh)])
    const texts = ['=SUM(A1)', "'-1", ' padded ', 'a,"b";\tc\r\nd', '007', 'null', '', 'é́ 😀']
    for (const name of texts) await from.create('Contact', { name: 'x', phone: name })
    const gone = await from.create('Organization', { name: 'Gone' })
    const { $id } = await from.create('Contact', { name: 'Left', organization: gone.$id })
    await from.call(`/Organization/${gone.$id}`, { method: 'DELETE' })
    expect(
      (await from.call(`/Contact/${$id}`, { method: 'PUT', json: { stage: null } })).status,
    ).toBe(200)

    const file = await (await from.export(`Contact?format=${format}`)).bytes()
    expect(await to.import('Contact?relations=keep', file)).toMatchObject({
      success: true,
      ignored: [],
    })
    const all = async (t) => (await (await t.export('Contact')).json()).map(kept)
    expect(await all(to)).toEqual(await all(from))
  })

  it('with the sample data of every type', { timeout: 240_000 }, async () => {
    const to = await bulkTenant(mesh)
    const { entities } = await (await mesh.fetch('/~demo/Schema')).json()
    const asOf = (await (await mesh.fetch('/~demo/status')).json()).asOf
    const fromDemo = async (path) =>
      mesh.fetch(`/~demo/export/${path}&asOf=${asOf}`, { token: await to.freshKey() })
    for (const type of entities.filter((name) => name !== 'ApiKey')) {
      const file = await (await fromDemo(`${type}?format=${format}`)).bytes()
      const job = await to.import(`${type}?relations=keep`, file)
      expect(job, type).toMatchObject({ details: [], ignored: [] })
      const original = await (await fromDemo(`${type}?sort=$id`)).json()
      const copy = await (await to.export(`${type}?sort=$id`)).json()
      expect(copy.length, type).toBe(original.length)
      // What fell due since, such as an overdue invoice, has moved on in the copy.
      const isUnmoved = (_, at) => copy[at].$version === 1
      expect(copy.filter(isUnmoved)).not.toEqual([])
      expect(copy.filter(isUnmoved).map(kept)).toEqual(original.filter(isUnmoved).map(kept))
    }
  })
})
