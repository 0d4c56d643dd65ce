// Tries to break the mesh: `npm run soak -- [--seed TEXT] [--short] [--json] [parts]`.
// It exits with 1 if it finds a fault, and with 2 if it is called wrongly.
import { randomBytes } from 'node:crypto'
import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { PARTS, type Part, runPart } from './parts.ts'

function readArguments() {
  try {
    const flag = { type: 'boolean', default: false } as const
    const seed = { type: 'string', default: randomBytes(4).toString('hex') } as const
    const options = { seed, short: flag, json: flag }
    const { values, positionals } = parseArgs({ options, allowPositionals: true })
    const unknown = positionals.find((name) => !Object.hasOwn(PARTS, name))
    if (unknown) throw new Error(`There is no part "${unknown}".`)
    return { ...values, parts: (positionals.length ? positionals : Object.keys(PARTS)) as Part[] }
  } catch (error) {
    const usage = `[--seed TEXT] [--short] [--json] [${Object.keys(PARTS).join('|')}]...`
    console.error(`${error.message}\nUsage: npm run soak -- ${usage}`)
    return process.exit(2)
  }
}

const { seed, short, json, parts } = readArguments()
const say = json ? console.error : console.log
const hardware = `${cpus().length} cores of ${cpus()[0]?.model}`
// Leaving by `exit` is what ends the runtimes that are running.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130))

say(`Seed ${seed}, on ${hardware}.`)
const results = []
for (const part of parts) {
  const result = await runPart(part, seed, short)
  results.push(result)
  say(`\n${part}: ${result.faults.length ? 'FAILED' : 'ok'} in ${result.seconds} s`)
  for (const [name, value] of Object.entries(result.figures)) {
    say(`${value.toLocaleString('en').padStart(10)}  ${name}`)
  }
  for (const fault of result.faults) say(`  ✗ ${fault}`)
}
const failed = results.filter(({ faults }) => faults.length > 0).map(({ part }) => part)
const again = ['npm run soak -- --seed', seed, ...(short ? ['--short'] : []), ...failed].join(' ')
say(failed.length ? `\nTo repeat what failed: ${again}` : '\nNo fault was found.')
const report = json
  ? `${JSON.stringify({ seed, short, hardware, ok: !failed.length, results })}\n`
  : ''
process.stdout.write(report, () => process.exit(failed.length ? 1 : 0))
