import { once } from 'node:events'
import { createServer } from 'node:http'
import { json } from 'node:stream/consumers'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { signedIn } from '../sign-in/test/people.ts'
import {
  capmesh,
  sharedMesh,
  startMesh,
  succeeded,
  type TestMesh,
  type TestTenant,
} from '../support/index.ts'
import { authCookie, lines, PUBLIC, SLOWLY, sql, startEdge, visit } from './test/edge.ts'

let mesh: TestMesh
let kiln: TestTenant
let forge: TestTenant

beforeAll(async () => {
  const site = lines({ path: '/', tenant: 'forge', html: 'Anvils' })
  mesh = await startEdge({ sites: { anvils: site }, secrets: { COLLECTOR_TOKEN: 'for-snippets' } })
  ;[kiln, forge] = [await mesh.tenant({ name: 'kiln' }), await mesh.tenant({ name: 'forge' })]
})
afterAll(() => mesh?.stop())

describe.concurrent('the edge in front of the mesh', () => {
  it('takes a request through auth, cache and origin: a miss, a hit, and both found by SQL', async ({
    expect,
  }) => {
    const headers = { 'capmesh-user': 'id=root', 'accept-language': 'pt' }
    const get = () => mesh.fetch(`/~kiln/followed/echo${PUBLIC}`, { headers, ip: '10.1.2.3' })
    const where = `FROM capmesh.requests WHERE path = '/~kiln/followed/echo'`

    const miss = await get()
    const seen = await miss.json()
    // The copy is stored after the reply, as the event is, and the event takes longer.
    await expect.poll(() => sql(mesh, `SELECT 1 ${where}`), SLOWLY).toHaveLength(1)
    const hit = await get()

    expect(seen.headers).toMatchObject({ 'cf-connecting-ip': '10.1.2.3' })
    expect(seen.headers).not.toHaveProperty('capmesh-user')
    expect([miss, hit].map((it) => it.headers.get('x-cache'))).toEqual(['MISS', 'HIT'])
    expect(await hit.json()).toEqual(seen)
    await expect.poll(() => sql(mesh, `SELECT 1 ${where}`), SLOWLY).toHaveLength(2)
    const query = `SELECT * EXCLUDE (key, tenantId) ${where} ORDER BY timestamp`
    const env = { OPERATOR_TOKEN: mesh.operatorToken }
    const printed = await capmesh(['analytics', 'query', query, '--url', mesh.url, '--json'], {
      env,
    })
    const anonymousId = /settings=id=(\w+)/.exec(miss.headers.get('set-cookie'))[1]
    expect(JSON.parse(succeeded(printed)).rows).toEqual(
      ['MISS', 'HIT'].map((cache) => ({
        ...{ timestamp: expect.stringMatching(/^\d{4}-.*Z$/), tenant: 'kiln', cache },
        ...{ hostname: 'localhost', path: '/~kiln/followed/echo', method: 'GET', status: 200 },
        ...{ colo: null, country: null, userId: null, anonymousId },
      })),
    )
  })

  it("passes on the user of JOSE's cookie, records them, and shares nothing of theirs", async ({
    expect,
  }) => {
    const headers = { cookie: await authCookie(mesh, 'kiln') }
    const get = async (call) => (await mesh.fetch(`/~kiln/member/echo${PUBLIC}`, call)).json()

    const [first, second, visitor] = [await get({ headers }), await get({ headers }), await get()]

    expect(first.headers).toMatchObject({ ...headers, 'capmesh-user': 'id=member_1&tenant=kiln' })
    expect(new Set([first.id, second.id, visitor.id]).size).toBe(3)
    const users = `SELECT "userId" FROM requests WHERE path = '/~kiln/member/echo' ORDER BY 1`
    await expect
      .poll(() => sql(mesh, users), SLOWLY)
      .toEqual([{ userId: 'member_1' }, { userId: 'member_1' }, { userId: null }])
  })

  it('knows a member by the cookie that signing in gives them', async ({ expect }) => {
    const person = await signedIn(kiln, 'Viewer')

    const { headers } = await (await person.fetch('/signed-in/echo')).json()

    expect(new URLSearchParams(headers['capmesh-user']).get('id')).toBe(person.id)
  })

  it("never gives one host another's copy", async ({ expect }) => {
    const get = (lens) => mesh.fetch(`/hosts/echo${PUBLIC}`, { lens })
    await expect.poll(async () => (await get('crm')).headers.get('x-cache')).toBe('HIT')

    expect((await (await get('billing')).json()).headers.host).toMatch(/^billing\./)
    expect((await visit(mesh, 'anvils', `/hosts/echo${PUBLIC}`)).status).toBe(404)
  })

  it('lets nobody in by the settings or session cookie, or by naming a user', async ({
    expect,
  }) => {
    const cookie = (await mesh.fetch('/')).headers.getSetCookie().map((it) => it.split(';')[0])
    const headers = { cookie: cookie.join('; '), 'capmesh-user': 'id=member_1&tenant=kiln' }

    expect(cookie.map((it) => it.split('=')[0])).toEqual(['settings', 'session'])
    expect((await mesh.fetch('/~kiln/Contact', { headers })).status).toBe(401)
    expect((await mesh.fetch('/~kiln/Contact', { token: cookie[1].slice(8) })).status).toBe(401)
  })

  it('sets no cookie and records no id under Global Privacy Control', async ({ expect }) => {
    const response = await mesh.fetch('/private/echo', { headers: { 'sec-gpc': '1' } })

    expect(response.headers.getSetCookie()).toEqual([])
    const query = `SELECT tenant, "anonymousId" FROM requests WHERE path = '/private/echo'`
    await expect.poll(() => sql(mesh, query), SLOWLY).toEqual([{ tenant: null, anonymousId: null }])
  })

  it("shows a tenant its own traffic and its sites', and no other's", async ({ expect }) => {
    const created = await (await forge.fetch('/Contact', { json: { name: 'Tomas' } })).json()
    await forge.fetch(`/Contact/${created.$id}`)
    await forge.fetch('/Contact', { token: kiln.apiKey })
    await visit(mesh, 'anvils', '/')
    // On a site's host this path is the site's, whichever tenant it names.
    await visit(mesh, 'anvils', '/~kiln/planted')
    const traffic = async (tenant) => (await tenant.fetch('/traffic?range=7d')).json()

    await expect
      .poll(async () => (await traffic(forge)).paths, SLOWLY)
      .toEqual(
        expect.arrayContaining([
          { name: '/Contact', requests: 2 },
          { name: '/Contact/:id', requests: 1 },
          { name: 'anvils.sites.localhost/', requests: 1 },
          { name: 'anvils.sites.localhost/~kiln/planted', requests: 1 },
        ]),
      )
    const { series, totals, interval } = await traffic(forge)
    expect([interval, series.length]).toEqual(['day', 7])
    expect(series.reduce((count, it) => count + it.requests, 0)).toBe(totals.requests)
    expect(JSON.stringify(await traffic(kiln))).not.toMatch(/planted|anvils/)
    expect((await forge.fetch('/traffic', { token: kiln.apiKey })).status).toBe(403)
    expect((await mesh.fetch('/~forge/traffic')).status).toBe(401)
    expect((await forge.fetch('/traffic?range=1y')).status).toBe(422)
  })

  it("takes events with the collector's token, which is good for nothing else", async ({
    expect,
  }) => {
    const post = (path, token, body) =>
      fetch(mesh.urlOf('analytics') + path, {
        method: 'POST',
        headers: { 'content-type': 'application/json', authorization: `Bearer ${token}` },
        body: JSON.stringify(body),
      }).then((it) => it.status)
    const tenant = { name: 'kiln', id: 'x', since: new Date().toISOString() }

    expect(await post('/requests', 'for-snippets', { events: [] })).toBe(204)
    expect(await post('/requests', 'for-snippets', { events: [{ tenant: '../x' }] })).toBe(422)
    expect(await post('/requests', kiln.adminKey, { events: [] })).toBe(401)
    expect(await post('/changes', 'for-snippets', { tenant, changes: [] })).toBe(403)
    expect(await post('/api/erase', 'for-snippets', tenant)).toBe(403)
    expect(await post('/api/traffic', 'for-snippets', { tenant, range: '24h' })).toBe(403)
    expect(await post('/api/files/list', 'for-snippets', { table: 'changes' })).toBe(403)
  })
})

describe('the shipped mesh, whose entry is the edge', () => {
  it('passes sockets, streams and rate-limit headers through', async ({ expect }) => {
    const tenant = await sharedMesh().tenant()
    const socket = new WebSocket(`${tenant.url.replace('http', 'ws')}/events?type=Contact`)
    await once(socket, 'open')
    socket.send(JSON.stringify({ token: tenant.apiKey }))
    const message = once(socket, 'message')
    const stream = await tenant.fetch('/events?type=Contact', {
      headers: { accept: 'text/event-stream' },
    })

    const created = await tenant.fetch('/Contact', { json: { name: 'Ines' } })

    expect(created.headers.get('x-ratelimit-limit')).toBe('1000')
    expect(JSON.parse((await message)[0].data).type).toBe('Contact.Created')
    let text = ''
    for await (const chunk of stream.body.pipeThrough(new TextDecoderStream())) {
      text += chunk
      if (text.includes('Ines')) break
    }
    expect(text).toContain('Contact.Created')
    socket.close()
  })

  it('counts a visitor by their own address, and shows the public no paths on demo', async ({
    expect,
  }) => {
    const shared = sharedMesh()
    const get = () => shared.fetch('/~demo/traffic', { ip: '10.250.1.1' })

    const replies = [await get(), await get()]

    expect(replies.map((it) => it.headers.get('x-ratelimit-remaining'))).toEqual(['29', '28'])
    expect(replies[0].headers.get('set-cookie')).toContain('session=')
    await expect
      .poll(async () => (await shared.fetch('/~demo/traffic')).json(), SLOWLY)
      .toSatisfy(({ totals, paths }) => totals.requests >= 2 && paths.length === 0)
  })
})

it('posts events to a collector of your own, and no reply waits for it', async () => {
  const received = []
  // It never answers.
  const collector = createServer(async (request) => {
    received.push({ authorization: request.headers.authorization, ...(await json(request)) })
  })
  await once(collector.listen(0, '127.0.0.1'), 'listening')
  await using alone = await startMesh({
    only: ['edge'],
    vars: { edge: { COLLECTOR_URL: `http://127.0.0.1:${collector.address().port}/in` } },
    secrets: { COLLECTOR_TOKEN: 'mine' },
  })

  const response = await visit(alone, 'anvils')

  expect(await response.json()).toMatchObject({ message: expect.stringContaining('add sites') })
  await expect
    .poll(() => received)
    .toMatchObject([{ authorization: 'Bearer mine', events: [{ path: '/', status: 404 }] }])
  collector.closeAllConnections()
  collector.close()
})
