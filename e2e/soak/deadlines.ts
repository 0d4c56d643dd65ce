// The limits on time, waited out for real: work that takes a little less, and a little more.
import { once } from 'node:events'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { TestTenant } from '../support/client.ts'
import { startMesh } from '../support/mesh.ts'
import { type Trial, unlessHung } from './trial.ts'

const MARGIN_MS = 3000

interface Deadline {
  ms: number
  /** Resolves with the reply to work that takes `ms`. */
  take(tenant: TestTenant, ms: number): Promise<string>
  code: string
}

const post = async (tenant: TestTenant, path: string, json: unknown) =>
  (await tenant.fetch(path, { json })).text()
const slowFunnel = (ms: number) => ({ name: `Wait ${ms}` })

const DEADLINES: Record<string, Deadline> = {
  'a hook': {
    ms: 30_000,
    take: (tenant, ms) => post(tenant, '/Funnel', slowFunnel(ms)),
    code: 'hook_rejected',
  },
  'a batch': {
    ms: 30_000,
    take(tenant, ms) {
      const half = { method: 'POST', path: '/Funnel', body: slowFunnel(ms / 2) }
      const steps = [half, half, { method: 'GET', path: '/Funnel' }]
      const operations = steps.map((step, at) => ({ id: `${at}`, ...step }))
      return post(tenant, '/batch', { operations })
    },
    code: 'timeout',
  },
  'a stream that is collected into an array': {
    ms: 30_000,
    take: (tenant, ms) =>
      post(tenant, '/jsonrpc', { jsonrpc: '2.0', id: 1, method: 'soak.pause', params: [ms] }),
    code: 'timeout',
  },
  'a job for esbuild': {
    ms: 30_000,
    async take(_, ms) {
      // An isolate of its own, since one runs a job at a time.
      const main = join(import.meta.dirname, 'workers/compiler.ts')
      await using mesh = await startMesh({ only: [], workers: { compiler: { main } } })
      const reply = await fetch(mesh.urlOf('compiler'), { method: 'POST', body: `${ms}` })
      return JSON.stringify(await reply.json())
    },
    code: 'timeout',
  },
  "a feed's token": {
    ms: 10_000,
    async take({ url, apiKey }, ms) {
      const socket = new WebSocket(`${url.replace('http', 'ws')}/events`)
      const first = once(socket, 'message')
      await once(socket, 'open')
      await sleep(ms)
      if (socket.readyState === socket.OPEN) socket.send(JSON.stringify({ token: apiKey }))
      const [{ data }] = await first
      socket.close()
      return data
    },
    code: 'unauthorized',
  },
}

export async function deadlines(trial: Trial, tenant: TestTenant): Promise<void> {
  const tries = Object.entries(DEADLINES).map(async ([name, { ms, take, code }]) => {
    const both = [ms - MARGIN_MS, ms + MARGIN_MS].map((time) => take(tenant, time))
    const [early, late] = await unlessHung(name, Promise.all(both))
    trial.check(!early.includes('"error"'), `In time, ${name} got ${early.slice(0, 300)}`)
    trial.check(late.includes(`"${code}"`), `Too late, ${name} got ${late.slice(0, 300)}`)
    trial.count('limits met from both sides')
  })
  await Promise.all(tries)
}
