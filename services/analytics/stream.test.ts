import { expect, it } from 'vitest'
import { sendRows } from './stream.ts'

it('sends every row, in parts under the 5 MB that Pipelines takes', async () => {
  const rows = Array.from({ length: 9 }, (_, at) => ({
    ...{ key: String(at), timestamp: '1970-01-01T00:00:01Z' },
    ...{ data: '陶'.repeat(400_000), input: null },
  }))
  const sends = []

  await sendRows({ send: async (records) => void sends.push(records) }, rows)

  expect(sends.flat()).toEqual(rows.map(({ key, data }) => ({ key, data, timestamp: 1000 })))
  for (const records of sends) expect(Buffer.byteLength(JSON.stringify(records))).toBeLessThan(5e6)
})
