import { setTimeout as sleep } from 'node:timers/promises'
import type { Random } from './random.ts'

const MOST_FAULTS = 100
/** What has not ended by then has hung, even on a machine that is busy with other work. */
export const PATIENCE_MS = 60_000

/** One part of the soak, being run. */
export class Trial {
  readonly random: Random
  readonly isShort: boolean
  readonly figures: Record<string, number> = {}
  readonly faults: string[] = []

  constructor(random: Random, isShort: boolean) {
    this.random = random
    this.isShort = isShort
  }

  size(full: number, short: number): number {
    return this.isShort ? short : full
  }

  count(figure: string, amount = 1): void {
    this.figures[figure] = (this.figures[figure] ?? 0) + amount
  }

  peak(figure: string, value: number): void {
    this.figures[figure] = Math.max(this.figures[figure] ?? value, value)
  }

  fail(fault: string): void {
    this.count('faults')
    if (this.faults.length < MOST_FAULTS) this.faults.push(fault.slice(0, 1200))
  }

  check(holds: unknown, fault: string): void {
    if (!holds) this.fail(fault)
  }
}

export class Hang extends Error {}

export function unlessHung<T>(what: string, work: PromiseLike<T>): Promise<T> {
  const { promise, resolve, reject } = Promise.withResolvers<T>()
  const timer = setTimeout(() => reject(new Hang(`${what} hung.`)), PATIENCE_MS)
  work.then(resolve, reject)
  return promise.finally(() => clearTimeout(timer))
}

export async function until(what: string, holds: () => unknown, everyMs = 10): Promise<void> {
  const end = performance.now() + PATIENCE_MS
  while (!(await unlessHung(what, Promise.resolve(holds())))) {
    if (performance.now() > end) throw new Hang(`${what} hung.`)
    await sleep(everyMs)
  }
}

export const range = (length: number): number[] => Array.from({ length }, (_, at) => at)

/** Runs `task` `total` times, `width` at once. */
export async function repeat(total: number, width: number, task: (at: number) => Promise<unknown>) {
  let next = 0
  const lane = async () => {
    while (next < total) await task(next++)
  }
  await Promise.all(range(width).map(lane))
}
