import { setTimeout } from 'node:timers/promises'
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
  /** The least ratio of our rate to the baseline's. A case without one is for reference. */
  target?: number
  /** One side leaves much work for later, which short rounds would charge to the other. */
  writesLate?: boolean
  sides(): Promise<[ours: Side, baseline: Side]>
}

export interface Method {
  rounds: number
  ms: number
  /** The workerd process, if its CPU time can be read. */
  pid?: number
  /** Rates are per second of that CPU time, not of the clock. */
  byCpu?: boolean
}

const SIDES = ['ours', 'baseline'] as const
type Sides = Record<(typeof SIDES)[number], Side>
type Rates = Record<(typeof SIDES)[number], number>
type Connections = Awaited<ReturnType<typeof open>>

const WARM_UP_MS = 2000
/** A round is charged the CPU time of the rest that follows, in which its late writes are made. */
const LONG_ROUNDS = { rounds: 7, ms: 5000, restMs: 2000, byCpu: true }

async function rateOf(side: Side, connections: Connections, method: Method, restMs = 0) {
  const pid = method.byCpu ? method.pid : undefined
  const before = pid ? cpuSeconds(pid) : 0
  const { replies, seconds } = await connections.run(method.ms)
  if (restMs) await setTimeout(restMs)
  return (replies * (side.weight ?? 1)) / (pid ? cpuSeconds(pid) - before : seconds)
}

/** Each side goes first in every other round, so that drift cancels. */
async function shortRounds(sides: Sides, method: Method): Promise<Rates[]> {
  using ours = await open(sides.ours)
  using baseline = await open(sides.baseline)
  const connections = { ours, baseline }
  const rounds: Rates[] = []
  for (let round = 0; round < method.rounds; round++) {
    const rates = { ours: 0, baseline: 0 }
    for (const side of round % 2 ? SIDES : SIDES.toReversed()) {
      rates[side] = await rateOf(sides[side], connections[side], method)
    }
    rounds.push(rates)
  }
  return rounds
}

/** In strict turns, since an object that rests for ten seconds is evicted. */
async function longRounds(sides: Sides, { pid }: Method): Promise<Rates[]> {
  const rounds: Rates[] = []
  while (rounds.length < LONG_ROUNDS.rounds) {
    const rates = { ours: 0, baseline: 0 }
    for (const side of SIDES) {
      using connections = await open(sides[side])
      rates[side] = await rateOf(
        sides[side],
        connections,
        { ...LONG_ROUNDS, pid },
        LONG_ROUNDS.restMs,
      )
    }
    rounds.push(rates)
  }
  return rounds
}

export async function compare(
  { name, target, writesLate }: Case,
  [ours, baseline]: [Side, Side],
  method: Method,
) {
  await run(ours, WARM_UP_MS)
  await run(baseline, WARM_UP_MS)
  const rounds = await (writesLate ? longRounds : shortRounds)({ ours, baseline }, method)
  const ratio = median(rounds.map((rates) => rates.ours / rates.baseline))
  return {
    name,
    ours: Math.round(median(rounds.map((rates) => rates.ours))),
    baseline: Math.round(median(rounds.map((rates) => rates.baseline))),
    ratio: Number(ratio.toFixed(2)),
    target,
    met: ratio >= (target ?? 0),
  }
}
