// Input at each stated limit, and just past it, in a heap no larger than Cloudflare's.
import { once } from 'node:events'
import { cpuSeconds, hasCpuClock } from '../bench/runtime.ts'
import type { TestTenant } from '../support/client.ts'
import { deadlines } from './deadlines.ts'
import { holdings } from './holdings.ts'
import { BOUNDS, type Exchange, SWELLING } from './limit-cases.ts'
import { bodyOf, checkLogs, soakMesh } from './mesh.ts'
import { type Trial, unlessHung } from './trial.ts'

/** Of the runtime's own CPU time, which a busy machine barely moves. */
const LONGEST_REFUSAL_MS = 3000

/** The reply, or on a socket the first message. */
async function exchange(
  tenant: TestTenant,
  { path, body, socket, isAnonymous, ...more }: Exchange,
) {
  const headers = {
    'content-type': 'application/json',
    accept: path === '/mcp' ? 'application/json, text/event-stream' : 'application/json',
    ...(!isAnonymous && { authorization: `Bearer ${tenant.apiKey}` }),
    ...more.headers,
  }
  if (socket) {
    const opened = new WebSocket(tenant.url.replace('http', 'ws') + path, { headers })
    const closed = once(opened, 'close').then(() => Promise.reject(new Error('It just closed.')))
    await Promise.race([once(opened, 'open'), closed])
    for (const message of socket) opened.send(message)
    const [{ data }] = await Promise.race([once(opened, 'message'), closed])
    opened.close()
    return { status: 200, text: String(data) }
  }
  const response = await fetch(tenant.url + path, { method: body ? 'POST' : 'GET', body, headers })
  return { status: response.status, text: await response.text() }
}

export async function limits(trial: Trial): Promise<void> {
  await using mesh = await soakMesh({ only: ['gateway', 'jose', 'sandbox'] })
  const tenant = await mesh.tenant()
  const json = { name: 'large', type: 'test', data: 'x'.repeat(500_000) }
  const large: string = (await bodyOf(tenant, '/Event', { json })).$id
  const head = async () => (await bodyOf(tenant, '/events?cursor=latest')).cursor
  const cpuMs = () => (hasCpuClock ? 1000 * cpuSeconds(mesh.pid) : 0)

  async function attempt(name: string, given: Exchange, refusal?: RegExp) {
    const [before, start] = [await head(), cpuMs()]
    try {
      const { status, text } = await unlessHung(name, exchange(tenant, given))
      const spent = Math.round(cpuMs() - start)
      const fault = `${name} got ${status} ${text.slice(0, 300)}`
      if (!refusal)
        return trial.check(status < 300 && !/"error"|"reject"|"abort"/.test(text), fault)
      trial.check(status < 500 && refusal.test(text), fault)
      trial.check(spent < LONGEST_REFUSAL_MS, `${name} took ${spent} ms of CPU to refuse.`)
      trial.check((await head()) === before, `${name} was refused, and wrote.`)
      trial.peak('ms of CPU for the slowest refusal', spent)
    } catch (error) {
      trial.fail(`${name} got no answer: ${error.cause ?? error}`)
      await mesh.restart()
    }
  }

  for (const [name, { most, make, code, isSlow }] of Object.entries(BOUNDS)) {
    if (isSlow && trial.isShort) continue
    await attempt(`${name}, at ${most}`, make(most, tenant))
    await attempt(`${name}, at ${most + 1}`, make(most + 1, tenant), new RegExp(`"${code}"`))
    trial.count('limits met from both sides')
  }
  await holdings(trial, mesh)
  if (!trial.isShort) await deadlines(trial, tenant)
  for (const [name, make] of Object.entries(SWELLING)) {
    if (trial.isShort && !name.includes('replies') && !trial.random.oneIn(10)) continue
    const refusal =
      /"(payload_too_large|(entity_)?limit_exceeded|invalid_\w+|validation_error|batch_failed)"|"errors":1|"code":-32600/
    await attempt(name, make(large), refusal)
    trial.count('small inputs that would swell')
  }
  checkLogs(trial, mesh)
}
