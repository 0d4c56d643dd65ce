import * as esbuild from 'esbuild-wasm'
import wasmModule from 'esbuild-wasm/esbuild.wasm'
import type { Context } from '../../contracts/index.ts'

const POLL_MS = 2
const ABANDONED_AFTER_MS = 60_000

let started = false
let turn: { since: number } | undefined

/**
 * Runs one job at a time. The isolate has one Go runtime, whose timers belong to whichever request
 * set them and die with it, so jobs that overlapped could strand each other.
 */
export async function withEsbuild<T>(
  { signal, waitUntil }: Pick<Context, 'signal' | 'waitUntil'>,
  job: (api: typeof esbuild) => Promise<T>,
): Promise<T> {
  while (turn && Date.now() - turn.since < ABANDONED_AFTER_MS) {
    await scheduler.wait(POLL_MS, { signal })
  }
  const wasAbandoned = turn !== undefined
  const mine = { since: Date.now() }
  turn = mine
  const work = start(wasAbandoned)
    .then(() => job(esbuild))
    .finally(() => {
      if (turn === mine) turn = undefined
    })
  // A caller who leaves must not stop the runtime halfway through a job.
  waitUntil(work.catch(() => {}))
  return work
}

async function start(afresh: boolean): Promise<void> {
  if (started && !afresh) return
  started = false
  await esbuild.stop()
  await esbuild.initialize({ wasmModule, worker: false })
  started = true
}
