// The parts that only Cloudflare has, each against a stand-in.
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { json } from 'node:stream/consumers'
import { DuckDBInstance } from '@duckdb/node-api'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { pipelinesFiles } from '../../cli/analytics/pipelines.ts'
import { capmesh, ROOT, succeeded, temporaryFolder, writeFiles } from '../support/index.ts'
import { SLOWLY, sql, startEdge } from './test/edge.ts'

const TABLES = ['requests', 'changes']
const shipped = (file) => readFileSync(join(ROOT, 'services/analytics/pipelines', file), 'utf8')

function fitsSchema(table, record) {
  const { fields } = JSON.parse(shipped(`${table}.schema.json`))
  const fits = ({ name, type, required }) => {
    if (!(name in record)) return !required
    return type === 'string' ? typeof record[name] === 'string' : Number.isInteger(record[name])
  }
  return (
    fields.every(fits) && Object.keys(record).every((key) => fields.some((it) => it.name === key))
  )
}

describe.concurrent('Pipelines', () => {
  it('has the configuration that "capmesh analytics setup" writes', () => {
    for (const [file, text] of Object.entries(pipelinesFiles())) expect(shipped(file)).toBe(text)
  })

  it('gets rows that fit its schemas, with repeats under one key, which erase.sql then erases', async ({
    expect,
  }) => {
    const streams = TABLES.map((table) => ({
      ...{ binding: table.toUpperCase(), service: 'streams' },
      ...{ entrypoint: 'Stream', props: { table } },
    }))
    await using mesh = await startEdge({
      workers: { streams: { main: join(import.meta.dirname, 'test/streams.ts') } },
      config: { analytics: (config) => (config.services = streams) },
    })
    const received = async () => (await fetch(mesh.urlOf('streams'))).json()
    const arrival = (pattern) =>
      expect.poll(async () => JSON.stringify(await received()), SLOWLY).toMatch(pattern)
    const [kiln, gone] = [await mesh.tenant({ name: 'kiln' }), await mesh.tenant({ name: 'gone' })]
    const add = async (tenant, name) => (await tenant.fetch('/Contact', { json: { name } })).json()
    const [ines] = [await add(kiln, 'Ines'), await add(kiln, 'Tomas'), await add(gone, 'Maja')]
    for (const pattern of [/Ines/, /Maja/, /~gone\/Contact/, /~kiln\/Contact/])
      await arrival(pattern)
    await kiln.fetch(`/Contact/${ines.$id}/erase`, { json: {}, token: kiln.adminKey })
    await gone.fetch('/', { method: 'DELETE', json: { confirm: 'gone' }, token: gone.adminKey })
    await arrival(/Contact\.Erased/)

    const tables = await received()
    for (const table of TABLES) {
      expect(tables[table].filter((record) => !fitsSchema(table, record))).toEqual([])
    }
    const distinct = (by) => new Set(tables.changes.map(by)).size
    expect(distinct((it) => it.key)).toBeLessThan(tables.changes.length)
    expect(distinct((it) => it.key)).toBe(distinct((it) => JSON.stringify(it)))
    expect(await sql(mesh, 'SELECT key FROM changes UNION SELECT key FROM requests')).toEqual([])
    expect((await (await kiln.fetch('/traffic')).json()).totals.requests).toBeGreaterThan(1)

    const dir = temporaryFolder('tables')
    const db = await (await DuckDBInstance.create()).connect()
    await db.run('CREATE SCHEMA capmesh')
    for (const table of TABLES) {
      const { fields } = JSON.parse(shipped(`${table}.schema.json`))
      const columns = fields.map(({ name }) => `"${name}": 'VARCHAR'`)
      writeFiles(dir, { [table]: tables[table] })
      const rows = `read_json('${join(dir, table)}', columns = {${columns}})`
      await db.run(`CREATE TABLE capmesh.${table} AS FROM ${rows}`)
    }
    await db.run(shipped('erase.sql'))
    const read = async (query) => (await db.runAndReadAll(query)).getRowObjectsJson()
    const left = await read('FROM capmesh.changes UNION ALL BY NAME FROM capmesh.requests')
    expect(JSON.stringify(left)).toMatch(/Tomas.*~kiln\/Contact/)
    expect(JSON.stringify(left)).not.toMatch(/Ines|Maja/)
    expect(left.filter((it) => it.tenant === 'gone').map((it) => it.type)).toEqual(['Erased'])
  }, 120_000)
})

describe.concurrent('capmesh analytics query on R2 SQL', () => {
  const server = createServer(async (request, response) => {
    const { warehouse, query } = await json(request)
    const reply = (status, body) => response.writeHead(status).end(JSON.stringify(body))
    const refuse = (status, code, message) =>
      reply(status, { success: false, errors: [{ code, message }] })
    const isRouted = request.url === '/accounts/abc123/basin-sql/query/my-lake'
    if (!isRouted || warehouse !== 'abc123_my-lake') return refuse(404, 1, 'no such warehouse')
    if (request.headers.authorization !== 'Bearer reader') return refuse(403, 2, 'unauthorized')
    if (!query.startsWith('SELECT')) return refuse(400, 40004, 'only read-only queries')
    const rows = [{ hits: 2, path: '/\x1b[2J' }, { hits: 1 }]
    reply(200, { success: true, result: { schema: [{ name: 'path' }, { name: 'hits' }], rows } })
  })
  beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'))
  afterAll(() => void server.close())

  const query = (text, token) =>
    capmesh(['analytics', 'query', text, '--warehouse', 'abc123_my-lake'], {
      env: {
        R2_SQL_API_URL: `http://127.0.0.1:${server.address().port}`,
        WRANGLER_BASIN_SQL_AUTH_TOKEN: token,
      },
    })

  it("prints the rows in the schema's order, as text", async ({ expect }) => {
    const printed = succeeded(await query('SELECT path, hits FROM capmesh.requests', 'reader'))

    expect(printed).toBe('path      hits\n/\\x1b[2J  2\n          1\n')
  })

  it.each([
    ['DELETE FROM capmesh.requests', 'reader', '40004: only read-only queries'],
    ['SELECT 1', 'other', 'The token needs to read R2 SQL'],
    ['SELECT 1', '', 'needs WRANGLER_BASIN_SQL_AUTH_TOKEN'],
  ])('says why %j with the token %j failed', async (text, token, reason) => {
    expect(await query(text, token)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(reason),
    })
  })
})
