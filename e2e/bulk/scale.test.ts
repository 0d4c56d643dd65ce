import { createWriteStream, rmSync } from 'node:fs'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { DuckDBInstance } from '@duckdb/node-api'
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest'
import { startMesh, type TestMesh, temporaryFolder } from '../support/index.ts'
import { bulkTenant } from './test/support.ts'

const ROWS = 100_000
const LONG = 240_000

let mesh: TestMesh
let t: Awaited<ReturnType<typeof bulkTenant>>
beforeAll(async () => {
  // The heap may be no larger than an isolate's on Cloudflare. Past that, workerd dies.
  mesh = await startMesh({ only: ['gateway', 'tenant'], v8Flags: ['--max-old-space-size=128'] })
  t = await bulkTenant(mesh)
})
afterAll(() => mesh.stop())

it(
  'imports 100,000 rows once each across two kills, and answers reads meanwhile',
  async () => {
    // No row has an id or a unique value, so nothing but the job keeps it from being doubled.
    const rows = (from) => Array.from({ length: ROWS / 2 }, (_, at) => from + at)
    const csv = ['Name,Value', ...rows(0).map((n) => `Deal ${n},${n}`), 'Bad,much'].join('\n')
    const lines = rows(ROWS / 2).map((n) => JSON.stringify({ name: `Deal ${n}`, value: n }))
    const jobs = [
      (await t.upload('Deal', csv)).body,
      (await t.upload('Deal', lines.join('\n'), 'application/x-ndjson')).body,
    ]
    const totals = new Set()
    const readUntil = async (total) => {
      const read = async () => [...totals.add(await t.count('Deal'))].at(-1)
      await expect.poll(read, { timeout: LONG }).toBeGreaterThanOrEqual(total)
    }
    for (const round of [1, 2]) {
      await readUntil((await t.count('Deal')) + 5000 * round)
      expect((await t.get(`/import/Deal/${jobs[1].id}`)).status).not.toBe('done')
      await mesh.kill()
      await mesh.restart()
    }
    await readUntil(ROWS)
    expect(totals.size).toBeGreaterThan(20)
    expect(await t.finished(jobs[0])).toMatchObject({
      imported: ROWS / 2,
      details: [{ row: 50_001 }],
    })
    expect(await t.finished(jobs[1])).toMatchObject({ imported: ROWS / 2, success: true })
    expect(await t.count('Deal')).toBe(ROWS)
  },
  LONG,
)

it.each(['parquet', 'csv', 'json'])(
  'exports them as %s that DuckDB reads',
  async (format) => {
    const folder = temporaryFolder('export')
    onTestFinished(() => rmSync(folder, { recursive: true }))
    const file = join(folder, `deals.${format}`)
    const response = await t.export(`Deal?format=${format}`)
    expect(response.headers.has('content-length')).toBe(false)
    await pipeline(response.body, createWriteStream(file))
    const duck = await (await DuckDBInstance.create()).connect()
    const figures = await duck.runAndReadAll(
      `SELECT count(*), count(DISTINCT "$id"), count(DISTINCT value), max(value),
       count(*) FILTER (name = 'Deal ' || value::INT) FROM '${file}'`,
    )
    expect(figures.getRows()[0].map(Number)).toEqual([ROWS, ROWS, ROWS, ROWS - 1, ROWS])
  },
  LONG,
)

it(
  'exports more than the heap holds, as it was when the export began',
  async () => {
    const big = await bulkTenant(mesh)
    const event = { name: 'big', type: 'test', data: 'x'.repeat(490_000) }
    const file = JSON.stringify(Array(20).fill(event))
    for (let n = 0; n < 16; n++) await big.import('Event', file, 'application/json')
    const response = await big.export('Event?format=csv')
    await big.create('Event', event)
    let size = 0
    for await (const chunk of response.body) size += chunk.length
    expect(Math.floor(size / 490_000)).toBe(320)
  },
  LONG,
)

it(
  'reads the largest files within the heap, or refuses them',
  async () => {
    const line = (n) => `"Zoë’ ${n}",c${n}@example.com,+49 ${n}\r\n`
    const rows = Array.from({ length: 215_000 }, (_, n) => line(n)).join('')
    for (const [file, expected] of [
      [`name,email,phone\r\n${rows}`, { total: 215_000, errors: 0 }],
      [`name\r\nx${'\r\n'.repeat(1_000_000)}`, { total: 1 }],
      [`name,email\nx,\ny${','.repeat(10_000_000)}`, { error: 'invalid_request', line: 3 }],
      [`name\n"${'""'.repeat(5_000_000)}"`, { error: 'invalid_request', line: 2 }],
    ]) {
      expect((await t.upload('Contact/preview', file)).body).toMatchObject(expected)
    }
  },
  LONG,
)
