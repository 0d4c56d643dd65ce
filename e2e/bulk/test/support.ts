import { join } from 'node:path'
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client'
import { expect, onTestFinished, vi } from 'vitest'
import { mintKey } from '../../../cli/runtime/keys.ts'

/** A tenant with helpers for bulk work. Imports and exports each use a new key, to stay under their limits. */
export async function bulkTenant(mesh, name?) {
  const tenant = await mesh.tenant({ name })
  const freshKey = () => mintKey(mesh.url, mesh.operatorToken, { tenant: tenant.name, level: 'L2' })
  const call = async (path, options?) => {
    const response = await tenant.fetch(path, options)
    const text = await response.text()
    return { status: response.status, headers: response.headers, body: text && JSON.parse(text) }
  }
  const get = async (path) => (await call(path, { token: tenant.adminKey })).body
  const upload = async (path, body, contentType = 'text/csv', headers = {}) =>
    call(`/import/${path}`, {
      method: 'POST',
      body,
      token: await freshKey(),
      headers: { 'content-type': contentType, ...headers },
    })
  const finished = async ({ type, id }, timeout = 30_000) => {
    const report = async () => {
      const job = await get(`/import/${type}/${id}`)
      expect(job.status).toMatch(/done|failed/)
      return job
    }
    return vi.waitFor(report, { timeout, interval: 20 })
  }
  return {
    ...tenant,
    ...{ call, get, upload, finished, freshKey },
    create: async (type, json) => {
      const { status, body } = await call(`/${type}`, { json })
      expect(status, body.message).toBe(201)
      return body
    },
    count: async (type) => (await get(`/${type}?limit=1`)).total,
    batch: (operations, more = {}, options = {}) =>
      call('/batch', { json: { operations, ...more }, ...options }),
    import: async (path, body, contentType?) => {
      const started = await upload(path, body, contentType)
      expect(started.status, started.body.message).toBe(202)
      return finished(started.body)
    },
    export: async (path) => tenant.fetch(`/export/${path}`, { token: await freshKey() }),
    keyWith: async (scopes) => (await call('/ApiKey', { json: { name: 'key', scopes } })).body,
  }
}

export const post = (id, path, body?) => ({ id, method: 'POST', path, body })
export const ref = ($ref, path = '$id') => ({ $ref, path })
export const statuses = ({ body }) => body.results.map(({ status }) => status)

/** The stock MCP client, closed when the test ends. */
export async function agent(url, token?) {
  const client = new Client({ name: 'test', version: '1' })
  const headers = token ? { authorization: `Bearer ${token}` } : {}
  await client.connect(
    new StreamableHTTPClientTransport(new URL(`${url}/mcp`), { requestInit: { headers } }),
  )
  onTestFinished(() => client.close())
  return {
    description: async () =>
      (await client.listTools()).tools.find(({ name }) => name === 'do').description,
    tool: (name, args) => client.callTool({ name, arguments: args }),
    /** The reply, or the error's body. */
    async run(code) {
      const { content, isError } = await client.callTool({ name: 'do', arguments: { code } })
      const body = JSON.parse(content[0].text)
      expect(Boolean(isError)).toBe('error' in body)
      return body
    },
  }
}

const here = (file) => join(import.meta.dirname, file)

/** The mesh of tenant.ts, for tests that would hold up the shared one or need hooks. */
export const COMPOSED = {
  only: ['gateway', 'tenant', 'sandbox'],
  workers: { tenant: { main: here('tenant.ts') }, notes: { main: here('notes.ts') } },
  config: { tenant: ({ services }) => services.push({ binding: 'NOTES', service: 'notes' }) },
}
