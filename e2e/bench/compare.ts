import { type Load, open, run } from './load.ts'
import { cpuSeconds, median } from './runtime.ts'

export interface Side extends Load {
  /** The Worker to profile. */
  worker: string
  /** How many operations one request stands for. */
  weight?: number
}

export interface Case {
  name: string
  /** The least ratio of our rate to the baseline's. */
  target: number
  sides(): Promise<[ours: Side, baseline: Side]>
}

export interface Method {
  rounds: number
  ms: number
  /** With it, rates are per second of that process's CPU time, not of the clock. */
  pid?: number
}

const WARM_UP_MS = 2000

async function meterOf(side: Side, { ms, pid }: Method) {
  const connections = await open(side)
  async function rate(): Promise<number> {
    const before = pid ? cpuSeconds(pid) : 0
    const { replies, seconds } = await connections.run(ms)
    return (replies * (side.weight ?? 1)) / (pid ? cpuSeconds(pid) - before : seconds)
  }
  return { ...connections, rate }
}

/** Runs the two sides in turn, each going first in every other round, so that drift cancels. */
export async function compare(
  { name, target }: Case,
  [ours, baseline]: [Side, Side],
  method: Method,
) {
  await run(ours, WARM_UP_MS)
  await run(baseline, WARM_UP_MS)
  using ourMeter = await meterOf(ours, method)
  using baselineMeter = await meterOf(baseline, method)
  const meters = { ours: ourMeter, baseline: baselineMeter }
  const rounds: { ours: number; baseline: number }[] = []
  for (let round = 0; round < method.rounds; round++) {
    const rates = { ours: 0, baseline: 0 }
    const order = round % 2 ? (['ours', 'baseline'] as const) : (['baseline', 'ours'] as const)
    for (const side of order) rates[side] = await meters[side].rate()
    rounds.push(rates)
  }
  const ratio = median(rounds.map((rates) => rates.ours / rates.baseline))
  return {
    name,
    ours: Math.round(median(rounds.map((rates) => rates.ours))),
    baseline: Math.round(median(rounds.map((rates) => rates.baseline))),
    ratio: Number(ratio.toFixed(2)),
    target,
    met: ratio >= target,
  }
}
