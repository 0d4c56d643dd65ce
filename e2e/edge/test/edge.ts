import { join } from 'node:path'
import { queryFiles } from '../../../cli/analytics/duckdb.ts'
import { ROOT, startMesh, temporaryFolder, writeFiles } from '../../support/index.ts'

export const PUBLIC = '?cache-control=public,max-age=600'

export const lines = (...pages) => pages.map((page) => `${JSON.stringify(page)}\n`).join('')

/** The edge in front of the core of the mesh, serving these site files. */
export function startEdge({ sites = {}, assets = temporaryFolder('sites'), ...setup } = {}) {
  writeFiles(
    assets,
    Object.fromEntries(Object.entries(sites).map(([name, text]) => [`sites/${name}.jsonl`, text])),
  )
  return startMesh({
    only: ['edge', 'gateway', 'tenant', 'jose', 'analytics', 'sites'],
    behindProxy: true,
    ...setup,
    workers: { gateway: { main: join(import.meta.dirname, 'gateway.ts') }, ...setup.workers },
    vars: { analytics: { FLUSH_SECONDS: 0.1 }, ...setup.vars },
    config: { sites: (config) => (config.assets.directory = assets), ...setup.config },
  })
}

export function visit(mesh, site, path = '/', call = {}) {
  return mesh.fetch(path, { lens: `${site}.sites`, redirect: 'manual', ...call })
}

/** What `capmesh analytics query` would find, without the cost of a process for each poll. */
export async function sql(mesh, text) {
  const asOperator = async (path, call) => {
    const response = await mesh.fetch(path, { ...call, token: mesh.operatorToken })
    if (!response.ok) throw new Error(await response.text())
    return response
  }
  return (await queryFiles(ROOT, { asOperator }, text)).rows
}

export const SLOWLY = { interval: 400, timeout: 50_000 }

/** An `auth` cookie as JOSE signs it. The tenant knows no such member. */
export async function authCookie(mesh, tenant, sub = 'member_1') {
  const json = [{ sub, tenant }, { purpose: 'auth' }]
  const signed = await mesh.fetch('/services/jose/api/sign', { json, token: mesh.operatorToken })
  return `auth=${await signed.json()}`
}
