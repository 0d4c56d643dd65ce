import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { generateKeyPair } from 'jose'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { parse } from 'yaml'
import { startMesh, type TestMesh } from '../support/index.ts'
import {
  at,
  many,
  newName,
  newSession,
  read,
  storedIn,
  TENANT_WORKER,
  tally,
} from './test/helpers.ts'
import { RUNNER_TOKEN, startIssuer } from './test/issuer.ts'

let mesh: TestMesh
let issuer: Awaited<ReturnType<typeof startIssuer>>
beforeAll(async () => {
  issuer = await startIssuer()
  mesh = await startMesh({
    only: ['gateway', 'jose'],
    workers: { tenant: TENANT_WORKER },
    vars: { jose: { JOSE_ISSUERS: issuer.issuers } },
    behindProxy: true,
  })
})
afterAll(() => {
  issuer?.close()
  return mesh?.stop()
})

const ada = { json: { name: 'Ada' } }
const verify = (json: object) => read(mesh.fetch('/claim/verify', { json }))

async function offered(name = newName()) {
  const session = await newSession(mesh)
  const ask = (json?: object) => read(mesh.fetch('/claim', { token: session.token, json }))
  const { status, body } = await ask({ tenant: name })
  expect(status).toBe(200)
  const prove = async (claims = {}) =>
    verify({
      token: body.token,
      idToken: await issuer.sign({ aud: `${mesh.url}/~${name}`, ...claims }),
    })
  const collect = async () => {
    let report = await ask()
    while (report.body.status === 'moving') {
      await new Promise((resolve) => setTimeout(resolve, 700))
      report = await ask()
    }
    return at(mesh, name, report.body.secret)
  }
  return { ...session, name, offer: body, ask, prove, collect }
}

describe('claiming a sandbox', () => {
  it('moves its entities and history when the workflow runs, and gives one key, once', async () => {
    const { name, tenant, offer, call, ask, expiresAt } = await offered()
    const { body: contact } = await call('/Contact', ada)
    await call(`/Contact/${contact.$id}/qualify`, { method: 'POST' })
    expect((await ask()).body).toEqual({ status: 'pending', tenant: name })
    expect(offer.expiresAt).toBe(expiresAt)
    expect(offer.workflow).not.toContain(offer.token)

    const { permissions, jobs } = parse(offer.workflow)
    const [{ env, run }] = jobs.claim.steps
    expect([permissions, env.CLAIM_TOKEN]).toEqual([
      { 'id-token': 'write' },
      expect.stringMatching(/^\$\{\{ secrets.HEADLESSLY_CLAIM_TOKEN \}\}$/),
    ])
    const { stdout } = await promisify(execFile)('bash', ['-eo', 'pipefail', '-c', run], {
      env: {
        ...{ ...env, PATH: process.env.PATH, CLAIM_TOKEN: `${offer.token}\n` },
        ACTIONS_ID_TOKEN_REQUEST_URL: issuer.tokenUrl,
        ACTIONS_ID_TOKEN_REQUEST_TOKEN: RUNNER_TOKEN,
      },
    })

    expect(JSON.parse(stdout)).toEqual({ status: 'claimed', tenant: name })
    expect(await storedIn(mesh, tenant)).toEqual([])
    const reports = await many(4, 4, () => ask())
    const [secret, ...others] = reports.flatMap(({ body }) => body.secret ?? [])
    expect([secret, others]).toEqual([expect.stringMatching(/^hly_sk_/), []])
    expect(tally(reports.map(({ body }) => `${body.status} ${body.tenant}`))).toEqual({
      [`claimed ${name}`]: 4,
    })
    const owner = at(mesh, name, secret)
    expect((await owner('/me')).body).toMatchObject({
      ...{ level: 'L2', owner: 'github:4711' },
      scopes: ['read', 'write', 'keys'],
    })
    expect((await owner(`/Contact/${contact.$id}`)).body).toMatchObject({
      ...{ name: 'Ada', $version: 2, createdAt: contact.createdAt },
      $context: `${mesh.url}/~${name}`,
    })
    const { results } = (await owner('/events')).body
    expect(results.map(({ type }: { type: string }) => type)).toEqual([
      'Contact.Created',
      'Contact.Qualified',
      'ApiKey.Created',
    ])
    expect(await call('/Contact', ada)).toMatchObject({
      status: 403,
      body: { message: expect.stringContaining(name) },
    })
    expect((await ask({ tenant: newName() })).status).toBe(409)
  })

  it('refuses a name that is taken, reserved or malformed', async () => {
    const { ask, tenant } = await offered()
    const names = [(await mesh.tenant()).name, 'demo', tenant, 'Not A Name', undefined]

    const replies = await many(names.length, 1, (n) => ask({ tenant: names[n] }))

    expect(replies.map(({ status }) => status)).toEqual([409, 409, 409, 400, 400])
  })

  it("accepts only the issuer's proof for this tenant, and only once", async () => {
    const { name, offer, token, prove } = await offered()
    const aud = `${mesh.url}/~${name}`
    const forged = await issuer.sign({ aud }, (await generateKeyPair('RS256')).privateKey)
    const idToken = await issuer.sign({ aud })

    const refused = [
      await verify({ token: offer.token, idToken: forged }),
      await verify({ token: offer.token, idToken: 'nonsense' }),
      await verify({ token, idToken }),
      await prove({ aud: `${mesh.url}/~another` }),
      await prove({ iss: 'https://elsewhere.example' }),
      await prove({ exp: 1 }),
      await prove({ repository_id: undefined }),
      await read(mesh.fetch('/claim', { token: offer.token })),
    ]

    expect(refused.map(({ status }) => status)).toEqual(refused.map(() => 401))
    expect((await verify({ token: offer.token })).body.details[0].field).toBe('idToken')
    expect(await storedIn(mesh, name)).toEqual([])
    const racing = await many(3, 3, () => prove())
    expect(tally(racing.map(({ status }) => status))).toEqual({ 200: 1, 401: 2 })
  })

  it('keeps the sandbox whole if the name goes to someone else first', async () => {
    const { name, call, ask, prove } = await offered()
    await call('/Contact', ada)
    const rival = await mesh.tenant({ name })

    expect((await prove()).status).toBe(409)

    expect((await ask()).body).toMatchObject({
      status: 'failed',
      message: expect.stringContaining('taken'),
    })
    expect((await call('/Contact', ada)).status).toBe(201)
    expect((await read(rival.fetch('/Contact'))).body.total).toBe(0)
    expect((await ask({ tenant: newName() })).status).toBe(200)
  })

  it('lets a running import finish, and lifts the cap on entities', async () => {
    const { call, prove, collect } = await offered()
    const rows = Array.from({ length: 1000 }, (_, n) => ({ name: `Person ${n}` }))
    expect((await call('/import/Contact', { json: rows })).status).toBe(202)

    expect((await prove()).status).toBeLessThan(300)

    const owner = await collect()
    expect((await owner('/Contact', ada)).status).toBe(201)
    expect((await owner('/Contact')).body.total).toBe(1001)
  })

  it('resumes a move that a crash cut short, and takes no write meanwhile', async () => {
    const { name, tenant, call, ask, prove, collect } = await offered(`stalls-${newName()}`)
    await many(12, 1, (n) => call('/Contact', { json: { name: `${n}`.padEnd(400_000, '.') } }))

    prove().catch(() => {})
    await expect.poll(() => mesh.logs().join()).toContain(`${name} has stalled`)
    expect((await ask()).body).toEqual({ status: 'moving', tenant: name })
    expect(await call('/Contact', ada)).toMatchObject({ status: 503, retryAfter: 1 })
    expect((await call('/Contact?fields=stage')).body.total).toBe(12)
    await mesh.kill()
    await mesh.restart()

    const owner = await collect()
    expect((await owner('/Contact?fields=stage')).body.total).toBe(12)
    expect((await owner('/events?type=Contact.Created&limit=1')).body.results[0].tenant).toBe(name)
    expect((await storedIn(mesh, tenant)).filter((it) => it.startsWith('store_'))).toEqual([])
  })
})
