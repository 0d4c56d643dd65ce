// Cloudflare lets one request make 32 Worker invocations. Local workerd lets it make any number.
import { newHttpBatchRpcSession, newWebSocketRpcSession } from 'capnweb'
import { bodyOf, checkLogs, soakMesh } from './mesh.ts'
import { range, type Trial, unlessHung, until } from './trial.ts'

const MOST = 32

export async function invocations(trial: Trial): Promise<void> {
  await using mesh = await soakMesh({ only: undefined, probes: { countsInvocations: true } })
  const tenant = await mesh.tenant()
  const many = range(trial.size(1000, 50))
  const rpc = `${tenant.url}/rpc`
  const headers = { authorization: `Bearer ${mesh.operatorToken}` }
  const creates = many.map((n) => ({
    id: `${n}`,
    method: 'POST',
    path: '/Project',
    body: { name: `${n}` },
  }))

  async function inOneBatch(call: (api) => Promise<unknown>) {
    const api = newHttpBatchRpcSession(rpc).authenticate(tenant.apiKey)
    await Promise.all(many.map(() => call(api)))
  }

  async function oneByOne(url: string, token: string | undefined, call: (api) => Promise<unknown>) {
    using root = newWebSocketRpcSession(url.replace('http', 'ws'))
    const api = token ? root.authenticate(token) : root
    for (const _ of many) await call(api)
  }

  async function asJsonRpc(path: string, method: string, params: unknown) {
    const json = many.slice(0, 50).map((id) => ({ jsonrpc: '2.0', id, method, params }))
    const replies = await bodyOf(tenant, path, { json })
    trial.check(
      replies.every((it) => 'result' in it),
      `${method}: ${JSON.stringify(replies[0])}`,
    )
  }

  async function asBatch(atomic: boolean) {
    const { results } = await bodyOf(tenant, '/batch', { json: { atomic, operations: creates } })
    trial.check(
      results.every(({ body }) => body.description),
      'A hook did not run.',
    )
  }

  async function runCode(code: string) {
    const json = {
      jsonrpc: '2.0',
      id: 1,
      method: 'tools/call',
      params: { name: 'do', arguments: { code } },
    }
    const accept = 'application/json, text/event-stream'
    const text = await (await tenant.fetch('/mcp', { json, headers: { accept } })).text()
    trial.check(text.includes('finished'), `do: ${text}`)
  }

  const requests: Record<string, () => Promise<unknown>> = {
    'a create': () => bodyOf(tenant, '/Contact', { json: { name: 'Ada' } }),
    'a batch of calls to JOSE': () => inOneBatch((api) => api.tokens.issue({})),
    'a batch of calls through two services': () => inOneBatch((api) => api.notary.sign('a')),
    'a batch of calls to the collector': () => inOneBatch((api) => api.traffic()),
    'a JSON-RPC batch': () => asJsonRpc('/jsonrpc', 'notary.sign', ['a']),
    'a socket to a tenant': () => oneByOne(rpc, tenant.apiKey, (api) => api.notary.sign('a')),
    'a socket to a plain service': () =>
      oneByOne(`${mesh.urlOf('notary')}/rpc`, undefined, (api) => api.sign('a')),
    'a batch whose hooks call a service': () => asBatch(false),
    'an atomic batch whose hooks do': () => asBatch(true),
    'a `do` that calls a service': () =>
      runCode(
        `for (let n = 0; n < ${many.length}; n++) await $.notary.sign('a'); return 'finished'`,
      ),
    async 'an import whose hooks call a service'() {
      const body = ['name', ...many.map((n) => `Row ${n}`)].join('\n')
      const { id } = await bodyOf(tenant, '/import/Project', { method: 'POST', body })
      // Asked of the object by a socket, so that the asking adds no invocations.
      using root = newWebSocketRpcSession(rpc.replace('http', 'ws'))
      const api = root.authenticate(tenant.apiKey)
      await until('The import', async () => (await api.imports.get('Project', id)).success, 50)
    },
    "the operator's list": async () => (await mesh.fetch('/services', { headers })).text(),
    async "a batch of the operator's calls"() {
      const api = newHttpBatchRpcSession(new Request(`${mesh.url}/operator/rpc`, { headers }))
      await Promise.all(range(10).flatMap(() => [api.services.list(), api.traces.list()]))
    },
    async "the operator's socket"() {
      const socket = new WebSocket(`${mesh.url.replace('http', 'ws')}/operator/rpc`, { headers })
      using api = newWebSocketRpcSession(socket)
      for (const _ of range(10)) await api.services.list()
    },
  }

  let marks = 0
  /** How many invocations there have been. The log arrives late, but in order. */
  async function soFar(): Promise<number> {
    const mark = `mark${marks++}`
    await fetch(`${mesh.urlOf('gateway')}/$probe/${mark}`)
    await until('The log', () => mesh.logs().includes(`probe ${mark}`))
    return mesh.logs().filter((line) => line.startsWith('invoked ')).length
  }

  for (const [name, request] of Object.entries(requests)) {
    const before = await soFar()
    await unlessHung(name, request())
    const made = (await soFar()) - before
    trial.peak(name, made)
    trial.check(made > 0 && made <= MOST, `${name} made ${made} invocations.`)
  }
  checkLogs(trial, mesh)
}
