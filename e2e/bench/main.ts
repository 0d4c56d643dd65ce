// Capmesh beside its peers, on bare workerd: `npm run bench -- [options] [words of a case's name]`.
//   --json      print the results as JSON
//   --cpu       count requests per second of workerd's CPU time, for a machine that is busy
//   --profile   also print where our side spends its time
//   --rounds N, --ms N
import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { startMesh } from '../support/mesh.ts'
import { compare } from './compare.ts'
import { footprints } from './footprint.ts'
import { run } from './load.ts'
import { freePort, hasCpuClock, profile } from './runtime.ts'
import { serviceCases, serviceWorkers } from './service-cases.ts'
import { tenantCases, tenantWorkers } from './tenant-cases.ts'

const flag = { type: 'boolean' } as const
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    json: flag,
    cpu: flag,
    profile: flag,
    rounds: { type: 'string', default: '31' },
    ms: { type: 'string', default: '150' },
  },
})
const isWanted = ({ name }: { name: string }) =>
  positionals.length === 0 ||
  positionals.some((word) => name.toLowerCase().includes(word.toLowerCase()))

const inspectorPort = await freePort()
await using mesh = await startMesh({
  only: ['gateway', 'tenant', 'jose'],
  workers: { ...serviceWorkers, ...tenantWorkers },
  flags: values.profile ? [`--inspector-addr=127.0.0.1:${inspectorPort}`] : [],
})
const method = {
  rounds: Number(values.rounds),
  ms: Number(values.ms),
  pid: hasCpuClock ? mesh.pid : undefined,
  byCpu: values.cpu,
}
const hardware = `${cpus().length} × ${cpus()[0]?.model}`
const show = (line: string) => (values.json ? console.error(line) : console.log(line))
const row = (name: string, ...cells: unknown[]) =>
  show(name.padEnd(44) + cells.map((cell) => String(cell).padStart(10)).join(''))

show(`Medians of ${method.rounds} rounds, per ${values.cpu ? 'CPU ' : ''}second, on ${hardware}`)
row('', 'ours', 'baseline', 'ratio', 'target')
const results = []
for (const one of [...serviceCases(mesh), ...tenantCases(mesh)].filter(isWanted)) {
  const sides = await one.sides()
  const result = await compare(one, sides, method)
  const { name, ours, baseline, ratio, target, met } = result
  row(name, ours, baseline, ratio.toFixed(2), target?.toFixed(2) ?? '', met ? '' : 'missed')
  results.push(result)
  if (!values.profile) continue
  show((await profile(inspectorPort, sides[0].worker, () => run(sides[0], 3000))).join('\n'))
}
await mesh.stop()

row('', 'measured', 'limit')
const figures = []
for (const { measure } of footprints.filter(isWanted)) {
  for await (const figure of await measure()) {
    const { name, value, unit, limit } = figure
    row(name, value, limit, unit, value <= limit ? '' : 'missed')
    figures.push(figure)
  }
}
if (values.json) console.log(JSON.stringify({ hardware, results, figures }, null, 2))
