import './localhost.ts'
import { randomBytes } from 'node:crypto'
import { existsSync, readFileSync } from 'node:fs'
import { mintKey } from '../../cli/runtime/keys.ts'

export interface Call extends RequestInit {
  /** Sent as a bearer token. */
  token?: string
  /** Sent as the body, by POST unless `method` says otherwise. */
  json?: unknown
  /** The subdomain, as in `crm.localhost`. */
  lens?: string
  /** The client's address, by default a new one. It needs `behindProxy`, as the shared mesh has. */
  ip?: string
}

export interface TestTenant {
  name: string
  /** As in `http://localhost:1234/~name`. */
  url: string
  apiKey: string
  adminKey: string
  /** Requests a path under the tenant, with its L2 key unless given another `token`. */
  fetch(path: string, call?: Call): Promise<Response>
}

/** Plain data, so that another process can reach the same mesh. */
export interface Address {
  url: string
  operatorToken: string
  directPorts: Record<string, number>
  logFile: string
}

export const CONTROL = 'test-control'

/** An address of its own, so that one test's per-IP counts do not touch another's. */
export const freshAddress = () => `10.${randomBytes(3).join('.')}`

export class MeshClient {
  address: Address

  constructor(address: Address) {
    this.address = address
  }

  get url(): string {
    return this.address.url
  }

  get operatorToken(): string {
    return this.address.operatorToken
  }

  /** A service's own address, with no gateway in front. */
  urlOf(service: string): string {
    const port = this.address.directPorts[service]
    if (!port) throw new Error(`This mesh has no service "${service}".`)
    return `http://127.0.0.1:${port}`
  }

  fetch(
    path: string,
    { token, json, lens, ip = freshAddress(), ...init }: Call = {},
  ): Promise<Response> {
    const headers = new Headers(init.headers)
    if (!headers.has('x-forwarded-for')) headers.set('x-forwarded-for', ip)
    if (token) headers.set('authorization', `Bearer ${token}`)
    if (json !== undefined) {
      if (!headers.has('content-type')) headers.set('content-type', 'application/json')
      init = { method: 'POST', body: JSON.stringify(json), ...init }
    }
    const base = lens ? this.url.replace('//', `//${lens}.`) : this.url
    return fetch(base + path, { ...init, headers })
  }

  /** Creates a tenant, with a new name and an owner of its own unless told otherwise. */
  async tenant({
    name = `t${randomBytes(6).toString('hex')}`,
    owner = '',
  } = {}): Promise<TestTenant> {
    const mint = (level: 'L2' | 'L3') =>
      mintKey(this.url, this.operatorToken, { tenant: name, level, owner: owner || name })
    const apiKey = await mint('L2')
    return {
      name,
      url: `${this.url}/~${name}`,
      apiKey,
      adminKey: await mint('L3'),
      fetch: (path, call) => this.fetch(`/~${name}${path}`, { token: apiKey, ...call }),
    }
  }

  /**
   * Evicts a Durable Object once it is idle, as the platform would. Its sockets hibernate, unless
   * `webSockets` is `close`.
   */
  async evict(
    service: string,
    className: string,
    name: string,
    options: { webSockets?: 'close' | 'hibernate' } = {},
  ): Promise<void> {
    const body = JSON.stringify({ namespace: `${service}.${className}`, name, options })
    const response = await fetch(this.urlOf(CONTROL), { method: 'POST', body })
    if (!response.ok) throw new Error(await response.text())
  }

  /** Every message that the Workers have logged. They arrive a moment late, so poll. */
  logs(): string[] {
    const { logFile } = this.address
    const lines = existsSync(logFile) ? readFileSync(logFile, 'utf8').split('\n') : []
    return lines.slice(0, -1).map((line) => JSON.parse(line).message)
  }
}
