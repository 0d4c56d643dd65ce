// Each input must get an answer, never a 500, and write nothing if it is refused.
import { Agent, request } from 'node:http'
import { text as textOf } from 'node:stream/consumers'
import type { TestTenant } from '../../support/client.ts'
import { bodyOf, checkLogs, soakMesh } from '../mesh.ts'
import { range, type Trial, unlessHung, until } from '../trial.ts'
import { fuzzMdx } from './mdx.ts'
import { type Input, PAGED, REQUESTS } from './requests.ts'
import { Values } from './values.ts'

const LANES = 4
/** A new tenant now and then, since the inputs that are accepted wear the old one's entities out. */
const INPUTS_PER_TENANT = 2500

interface Reply {
  status: number
  text: string
  /** The log's length and the unfinished imports, unless the path may have led elsewhere. */
  stored: string | undefined
}

function send(agent: Agent, tenant: TestTenant, input: Input): Promise<Reply> {
  const { port, pathname } = new URL(tenant.url)
  const path = input.isBare ? input.path : pathname + input.path
  const headers = { authorization: `Bearer ${tenant.apiKey}`, 'soak-stored': '?', ...input.headers }
  return new Promise((resolve, reject) => {
    const options = { host: '127.0.0.1', port, path, method: input.method, headers, agent }
    const sending = request(options, (response) => {
      const isOurs = !input.isBare && !/\.\.|%2e/i.test(input.path.split('?')[0])
      const stored = isOurs ? (response.headers['soak-stored'] as string) : undefined
      textOf(response).then(
        (text) => resolve({ status: response.statusCode, text, stored }),
        reject,
      )
    })
    sending.on('error', (error: NodeJS.ErrnoException) => {
      // workerd closes a connection on which a body was left unread.
      const isStale = sending.reusedSocket && ['ECONNRESET', 'EPIPE'].includes(error.code)
      if (isStale) resolve(send(agent, tenant, input))
      else reject(error)
    })
    sending.end(input.body)
  })
}

async function furnish(tenant: TestTenant): Promise<Values['known']> {
  const create = async (type: string, json: object) =>
    (await bodyOf(tenant, `/${type}`, { json })).$id
  const organization = await create('Organization', { name: 'Kiln', size: 12 })
  const first = await create('Contact', { name: 'Ada One', organization })
  const second = await create('Contact', { name: 'Ada Two', manager: first })
  const deal = await create('Deal', { name: 'Glaze', value: 100, contact: first })
  await create('Event', { name: 'seen', type: 'track', data: { at: [1] } })
  const pages = await Promise.all(PAGED.map((path) => bodyOf(tenant, path)))
  return { ids: [first, second, deal, organization], cursors: pages.map(({ cursor }) => cursor) }
}

function shown({ body, refusal: _, ...input }: Input): string {
  return JSON.stringify({ ...input, body: body && Buffer.from(body).toString('latin1') })
}

async function fuzzTenant(trial: Trial, tenant: TestTenant, name: string, count: number) {
  const values = new Values(trial.random.fork(name), await furnish(tenant))
  const agent = new Agent({ keepAlive: true })
  using _agent = { [Symbol.dispose]: () => agent.destroy() }
  const parsers = Object.entries(REQUESTS)
  let stored: string | undefined
  const askStored = async () =>
    (await send(agent, tenant, { method: 'GET', path: '/health' })).stored
  const settle = () =>
    until(
      'An import',
      async () => {
        stored = await askStored()
        return stored?.endsWith(',0')
      },
      2,
    )
  await settle()
  for (const n of range(count)) {
    const [parser, generate] = parsers[n % parsers.length]
    const input = generate(values)
    const fail = (what: string) => trial.fail(`${parser}: ${what} for ${shown(input)}`)
    const reply = await unlessHung('It', send(agent, tenant, input)).catch((error) => fail(error))
    if (!reply) continue
    const { status, text } = reply
    const isRefused = status >= 400 || input.refusal?.test(text)
    trial.count(`${parser} ${isRefused ? 'refused' : 'accepted'}`)
    if (status >= 500 || /internal_error|INTERNAL_SERVER_ERROR/.test(text))
      fail(`${status} ${text.slice(0, 200)}`)
    const now = reply.stored ?? (await askStored())
    if (now === stored) continue
    const isRead = !/^(P|DELETE)/.test(input.method) || /^\/import\/\w+\/preview/.test(input.path)
    if (isRefused || isRead) fail(`a write, and then ${status} ${text.slice(0, 200)}`)
    stored = now
    if (!stored.endsWith(',0')) await settle()
  }
}

export async function fuzz(trial: Trial): Promise<void> {
  const total = trial.size(100_000, 3200)
  const overHttp = (total / 8) * 7
  fuzzMdx(trial, total - overHttp)
  await using mesh = await soakMesh()
  const lanes = range(LANES).map(async (lane) => {
    for (let left = overHttp / LANES; left > 0; left -= INPUTS_PER_TENANT) {
      const count = Math.min(left, INPUTS_PER_TENANT)
      await fuzzTenant(trial, await mesh.tenant(), `${lane} ${left}`, count)
    }
  })
  await Promise.all(lanes)
  for (const parser of [...Object.keys(REQUESTS), 'MDX Workers']) {
    const isBothWays = trial.figures[`${parser} accepted`] && trial.figures[`${parser} refused`]
    trial.check(isBothWays, `The inputs for ${parser} were all accepted, or all refused.`)
  }
  checkLogs(trial, mesh)
}
