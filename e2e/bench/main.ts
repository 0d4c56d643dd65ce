// Capmesh beside its peers, on bare workerd: `npm run bench -- [options] [words of a case's name]`.
//   --json      print the results as JSON
//   --cpu       count requests per second of workerd's CPU time, for a machine that is busy
//   --profile   also print where our side spends its time
//   --rounds N, --ms N
import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { startMesh } from '../support/mesh.ts'
import { compare } from './compare.ts'
import { run } from './load.ts'
import { freePort, profile } from './runtime.ts'
import { serviceCases, serviceWorkers } from './service-cases.ts'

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
  only: [],
  workers: serviceWorkers,
  flags: values.profile ? [`--inspector-addr=127.0.0.1:${inspectorPort}`] : [],
})
const method = {
  rounds: Number(values.rounds),
  ms: Number(values.ms),
  pid: values.cpu ? mesh.pid : undefined,
}
const hardware = `${cpus().length} × ${cpus()[0]?.model}`
const show = (line: string) => (values.json ? console.error(line) : console.log(line))
const row = (name: string, ...cells: unknown[]) =>
  show(name.padEnd(44) + cells.map((cell) => String(cell).padStart(10)).join(''))

show(`Medians of ${method.rounds} rounds, per ${values.cpu ? 'CPU ' : ''}second, on ${hardware}`)
row('', 'ours', 'baseline', 'ratio', 'target')
const results = []
for (const one of serviceCases(mesh).filter(isWanted)) {
  const result = await compare(one, method)
  const { name, ours, baseline, ratio, target, met } = result
  row(name, ours, baseline, ratio.toFixed(2), target.toFixed(2), met ? '' : 'missed')
  results.push(result)
  if (!values.profile) continue
  show((await profile(inspectorPort, one.ours.worker, () => run(one.ours, 3000))).join('\n'))
}
if (values.json) console.log(JSON.stringify({ hardware, results }, null, 2))
