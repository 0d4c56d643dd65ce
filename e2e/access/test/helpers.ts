import { randomBytes } from 'node:crypto'
import { join } from 'node:path'
import { newHttpBatchRpcSession, newWebSocketRpcSession } from 'capnweb'
import { expect } from 'vitest'
import type { Call, MeshClient, TestTenant } from '../../support/index.ts'

// biome-ignore lint/suspicious/noExplicitAny: tests reach into replies and stubs of any shape
export type Untyped = any

export const UNLIMITED = 2_147_483_647

export const newName = () => `t${randomBytes(6).toString('hex')}`

/** A response that has been read, with its rate headers as numbers. */
export async function read(pending: Response | Promise<Response>) {
  const response = await pending
  const text = await response.text()
  const header = (name: string) => Number(response.headers.get(name) ?? Number.NaN)
  const isJson = response.headers.get('content-type')?.includes('json')
  return {
    status: response.status,
    body: text && isJson ? JSON.parse(text) : text,
    limit: header('x-ratelimit-limit'),
    remaining: header('x-ratelimit-remaining'),
    reset: header('x-ratelimit-reset'),
    retryAfter: header('retry-after'),
  }
}

/** Requests under a tenant's address, whether or not it exists. */
export function at(mesh: MeshClient, name: string, token?: string, ip?: string) {
  return (path: string, call?: Call) => read(mesh.fetch(`/~${name}${path}`, { token, ip, ...call }))
}

export async function newKey(tenant: TestTenant, fields: object = {}) {
  const json = { name: 'Test', ...fields }
  const { status, body } = await read(
    tenant.fetch('/settings/api-keys', { json, token: tenant.adminKey }),
  )
  expect(status).toBe(201)
  return { id: body.$id as string, secret: body.secret as string }
}

export async function newSession(mesh: MeshClient) {
  const { status, body } = await read(mesh.fetch('/sessions', { method: 'POST' }))
  expect(status).toBe(201)
  const { token, tenant, expiresAt } = body as Record<'token' | 'tenant' | 'expiresAt', string>
  return { token, tenant, expiresAt, call: at(mesh, tenant, token) }
}

/** Runs `total` pieces of work, `width` at a time, and returns their results in order. */
export async function many<T>(total: number, width: number, work: (n: number) => Promise<T>) {
  const results: T[] = []
  let next = 0
  const lane = async () => {
    for (let n = next++; n < total; n = next++) results[n] = await work(n)
  }
  await Promise.all(Array.from({ length: width }, lane))
  return results
}

export function tally(values: unknown[]) {
  const groups = Object.entries(Object.groupBy(values, String))
  return Object.fromEntries(groups.map(([value, all]) => [value, all?.length]))
}

export const socketUrl = (mesh: MeshClient, path: string) => mesh.url.replace('http', 'ws') + path

/** The stock Cap'n Web client on a socket, and the reason it was closed for, once it is. */
export function rpcSocket(mesh: MeshClient, name: string, headers: Record<string, string> = {}) {
  const socket = new WebSocket(socketUrl(mesh, `/~${name}/rpc`), { headers } as never)
  const closed = new Promise<string>((resolve) =>
    socket.addEventListener('close', ({ reason }) => resolve(reason)),
  )
  const root: Untyped = newWebSocketRpcSession(socket)
  return { root, closed, [Symbol.dispose]: () => socket.close() }
}

export function rpcBatch(
  mesh: MeshClient,
  name: string,
  headers: Record<string, string> = {},
): Untyped {
  return newHttpBatchRpcSession(new Request(`${mesh.url}/~${name}/rpc`, { headers }))
}

/** The body of a Cap'n Web batch that signs in and then counts contacts `calls` times. */
export function batchBody(token: string, calls = 1) {
  const ids = Array.from({ length: calls }, (_, n) => n + 2)
  return [
    ['push', ['pipeline', 0, ['authenticate'], [token]]],
    ...ids.map(() => ['push', ['pipeline', 1, ['Contact', 'count'], []]]),
    ...ids.map((id) => ['pull', id]),
  ]
    .map((message) => JSON.stringify(message))
    .join('\n')
}

export function mcpMessage(method: string, params: object = {}): Call {
  const headers = { accept: 'application/json, text/event-stream' }
  return { json: { jsonrpc: '2.0', id: 1, method, params }, headers }
}

/** The JSON-RPC reply in an MCP response, which may be a server-sent event. */
export function mcpReply(body: Untyped) {
  return typeof body === 'string' ? JSON.parse(/^data: (\{.*)$/m.exec(body)?.[1] ?? '') : body
}

/** A POST that stays in flight, its body unfinished, until `finish()`. */
export function heldRequest(mesh: MeshClient, path: string, call: Call) {
  let finish = () => {}
  const body = new ReadableStream({
    start(controller) {
      controller.enqueue(new TextEncoder().encode('{'))
      finish = () => {
        controller.enqueue(new TextEncoder().encode('}'))
        controller.close()
      }
    },
  })
  const reply = read(mesh.fetch(path, { ...call, method: 'POST', body, duplex: 'half' } as Call))
  return { reply, finish }
}

export const TENANT_WORKER = { main: join(import.meta.dirname, 'tenant-worker.ts') }

/** The tables and keys in an object's storage, on a mesh that runs `TENANT_WORKER`. */
export async function storedIn(mesh: MeshClient, name: string): Promise<string[]> {
  return (await read(fetch(`${mesh.urlOf('tenant')}/${name}`))).body
}
