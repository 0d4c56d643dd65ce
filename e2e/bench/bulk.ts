// What batch, import, export and `do` cost for each entity. Run `npm run bench:bulk`.
import { mintKey } from '../../cli/runtime/keys.ts'
import type { Call } from '../support/client.ts'
import { startMesh } from '../support/mesh.ts'
import { cpuSeconds, hasCpuClock, median } from './runtime.ts'

const ROUNDS = 5
const WARM_UP = 2
const TARGET = 0.2
const FILE_ROWS = 10_000

await using mesh = await startMesh({ only: ['gateway', 'tenant', 'sandbox'] })
const clock = hasCpuClock ? 'CPU' : 'elapsed'
const microseconds = () => (hasCpuClock ? cpuSeconds(mesh.pid) * 1e6 : performance.now() * 1000)

let serial = 0
const contact = (): { name: string; email: string } => ({
  name: `Contact ${++serial}`,
  email: `c${serial}@example.com`,
})
const times = <Item>(length: number, make: (at: number) => Item): Item[] =>
  Array.from({ length }, (_, at) => make(at))

type Send = (path: string, call?: Call) => Promise<string>

/** Imports and exports are limited for each key, so each round has its own. */
async function senderFor(tenant: string): Promise<Send> {
  const token = await mintKey(mesh.url, mesh.operatorToken, { tenant, level: 'L3' })
  return async (path, call) => {
    const response = await mesh.fetch(`/~${tenant}${path}`, { token, ...call })
    const text = await response.text()
    if (response.ok && !/"status":[45]\d\d|"isError":true/.test(text)) return text
    throw new Error(`${path} failed: ${text.slice(0, 500)}`)
  }
}

function batch(send: Send, atomic: boolean): Promise<unknown> {
  const create = (at: number) => ({
    id: `${at}`,
    method: 'POST',
    path: '/Contact',
    body: contact(),
  })
  return send('/batch', { json: { atomic, operations: times(1000, create) } })
}

function run(send: Send, code: string): Promise<unknown> {
  const params = { name: 'do', arguments: { code } }
  const headers = { accept: 'application/json, text/event-stream' }
  return send('/mcp', { json: { jsonrpc: '2.0', id: 1, method: 'tools/call', params }, headers })
}

async function importFile(send: Send): Promise<void> {
  const body = ['name,email', ...times(FILE_ROWS, () => Object.values(contact()).join())].join('\n')
  const { id } = JSON.parse(await send('/import/Contact', { method: 'POST', body }))
  for (;;) {
    const { finishedAt, success } = JSON.parse(await send(`/import/Contact/${id}`))
    if (success) return
    if (finishedAt) throw new Error('The import had errors.')
    await new Promise((resolve) => setTimeout(resolve, 50))
  }
}

/** Each case: its name, the tenant that it uses, how many units it does, and its work. */
const CASES: [string, string, number, (send: Send) => Promise<unknown>][] = [
  [
    // Many at once is a single create at its cheapest, and so the hardest to beat.
    'single create, 50 in flight',
    'writes',
    1000,
    (send) =>
      Promise.all(
        times(50, async () => {
          for (let n = 0; n < 20; n++) await send('/Contact', { json: contact() })
        }),
      ),
  ],
  ['batch of 1,000 creates', 'writes', 1000, (send) => batch(send, false)],
  ['the same, atomic', 'writes', 1000, (send) => batch(send, true)],
  ['CSV import of 10,000 rows', 'file', FILE_ROWS, importFile],
  ...['json', 'csv', 'parquet'].map((format): (typeof CASES)[number] => [
    `${format} export of 10,000`,
    'file',
    FILE_ROWS,
    (send) => send(`/export/Contact?format=${format}`),
  ]),
  ['`do` that returns at once', 'writes', 1, (send) => run(send, '1')],
  [
    '`do` with 200 creates',
    'writes',
    200,
    (send) => run(send, "for (let n = 0; n < 200; n++) await $.Contact.create({ name: 'x' })"),
  ],
]

const samples = CASES.map(() => ({ cpu: [] as number[], elapsed: [] as number[] }))
// The cases alternate, so that all meet the same noise.
for (let round = -WARM_UP; round < ROUNDS; round++) {
  for (const [at, [, tenant, units, work]] of CASES.entries()) {
    const send = await senderFor(tenant === 'file' ? `file-${round + WARM_UP}` : tenant)
    const [cpu, elapsed] = [microseconds(), performance.now()]
    await work(send)
    if (round < 0) continue
    samples[at]?.cpu.push((microseconds() - cpu) / units)
    samples[at]?.elapsed.push(((performance.now() - elapsed) * 1000) / units)
  }
}

const medians = samples.map(({ cpu, elapsed }) => [median(cpu), median(elapsed)] as const)
const [single = [1, 1], ...others] = medians
console.log(`| Work | ${clock} µs each | Elapsed µs each | ${clock} against a single create |`)
console.log('|---|--:|--:|--:|')
for (const [at, [cpu, elapsed]] of medians.entries()) {
  const cells = [CASES[at]?.[0], Math.round(cpu), Math.round(elapsed), (cpu / single[0]).toFixed(2)]
  console.log(`| ${cells.join(' | ')} |`)
}
if (others.slice(0, 2).some(([cpu]) => cpu / single[0] > TARGET)) {
  console.error(`A batch costs over ${TARGET} of a single create for each entity.`)
  process.exitCode = 1
}
