import { UnauthorizedError } from '@modelcontextprotocol/client'
import { describe, expect, it } from 'vitest'
import { sharedMesh } from '../support/index.ts'
import { mcpClient } from './test/mcp-client.ts'
import { ALLOW, BACK, tenantWithApp } from './test/oauth-app.ts'
import { asOwner, outcome, Person, signedIn } from './test/people.ts'

const mesh = sharedMesh()
const STATUS = { name: 'fetch', arguments: { type: 'Status' } }
const setUp = (role?) => tenantWithApp(mesh, role)

describe('the official MCP client', () => {
  it.each([
    ['the old protocol', (url) => url, {}],
    [
      'the new protocol, under two lenses',
      (url) => url.replace('//', '//crm.').replace('/~', '/finance/~'),
      { versionNegotiation: { mode: 'auto' } },
    ],
  ])('signs in, calls fetch and refreshes, on %s', async (_, withLens, options) => {
    const tenant = await mesh.tenant()
    const person = await signedIn(tenant, 'Member')
    await using mcp = mcpClient(`${withLens(tenant.url)}/mcp`, BACK, options)
    const { client, transport, saved } = mcp
    await client.connect(transport)
    await expect(client.callTool(STATUS)).rejects.toThrow(UnauthorizedError)

    const consent = await person.visit(saved.authorizationUrl.href)
    expect(consent.text).toContain('Test &#60;agent&#62;')
    const { url } = await person.submit(consent, ALLOW, '/back')
    expect(url.searchParams.get('state')).toBe('a state')
    await transport.finishAuth(url.searchParams)
    const expected = { structuredContent: { auth: { level: 'L2', tenant: tenant.name } } }
    expect(await client.callTool(STATUS)).toMatchObject(expected)

    const first = saved.tokens
    saved.tokens = { ...first, access_token: 'hly_oauth_lapsed' }
    expect(await client.callTool(STATUS)).toMatchObject(expected)
    expect(saved.tokens.refresh_token).not.toBe(first.refresh_token)
  })
})

describe('OAuth', () => {
  it('points a refused client to metadata that names the tenant', async () => {
    const tenant = await mesh.tenant()
    const json = { jsonrpc: '2.0', id: 1, method: 'tools/call', params: STATUS }
    const { status, headers } = await tenant.fetch('/mcp', { json, token: 'wrong' })
    const address = `${mesh.url}/.well-known/oauth-protected-resource/~${tenant.name}/mcp`
    expect([status, headers.get('www-authenticate')]).toEqual([
      401,
      `Bearer error="invalid_token", resource_metadata="${address}"`,
    ])
    expect(await (await fetch(address)).json()).toMatchObject({
      resource: `${tenant.url}/mcp`,
      authorization_servers: [`${tenant.url}/auth`],
    })
    const client = { redirect_uris: [BACK] }
    const refused = await outcome(
      new Person(tenant.url).fetch('/auth/oauth2/register', { json: client }),
    )
    expect(refused).toMatchObject({ status: 404, message: expect.stringContaining('invited') })
  })

  it('binds a token to its tenant, its consent and the role of the moment', async () => {
    const { tenant, person, connect, me, refresh } = await setUp()
    const other = await setUp()
    await other.connect()
    const readOnly = await connect({ answer: 'allow' })
    expect(await me(readOnly.access_token)).toMatchObject({ id: person.id, scopes: ['read'] })
    const { access_token: token, refresh_token } = await connect()
    expect(await me(token)).toMatchObject({ scopes: ['read', 'write'] })
    expect(await me(token, other.tenant)).toMatchObject({ status: 401 })
    expect(await other.refresh(refresh_token)).toMatchObject({ error: 'invalid_grant' })
    expect(await me(refresh_token)).toMatchObject({ status: 401 })
    const json = { email: 'x@example.com', role: 'Admin' }
    expect(await outcome(asOwner(tenant, '', { json, token }))).toMatchObject({ status: 403 })

    await asOwner(tenant, `/${person.id}`, { method: 'PATCH', json: { role: 'Viewer' } })
    expect(await me(token)).toMatchObject({ scopes: ['read'] })
    await person.fetch('/auth/sign-out', { method: 'POST' })
    const renewed = await refresh(refresh_token)
    expect(await me(renewed.access_token)).toMatchObject({ status: 200 })
    await asOwner(tenant, `/${person.id}`, { method: 'DELETE' })
    expect(await me(renewed.access_token)).toMatchObject({ status: 401 })
    expect(await refresh(renewed.refresh_token)).toMatchObject({ error: 'invalid_grant' })
  })

  it('needs PKCE, a registered address, known scopes and its own resource', async () => {
    const { ask, answer, exchange } = await setUp()
    const errorOf = async (more) => (await ask(more)).url.searchParams.get('error')
    expect(await errorOf({ code_challenge: '', code_challenge_method: '' })).toBe('invalid_request')
    expect(await errorOf({ code_challenge_method: 'plain' })).toBe('invalid_request')
    expect(await errorOf({ scope: 'read keys' })).toBe('invalid_scope')
    expect(await errorOf({ resource: `${mesh.url}/~other/mcp` })).toBe('invalid_target')
    expect(await ask({ redirect_uri: 'https://example.com/back' })).toMatchObject({
      status: 400,
      text: expect.stringContaining('did not register'),
    })
    const code = (await answer()).get('code')
    expect(await exchange(code, { code_verifier: 'x'.repeat(50) })).toMatchObject({
      error: 'invalid_grant',
    })
  })

  it('serves a client that has a secret, and needs that secret', async () => {
    const { person, register, ask, exchange } = await setUp()
    const { client_id, client_secret } = await register({
      token_endpoint_auth_method: 'client_secret_post',
    })
    const { url } = await person.submit(await ask({ client_id }), ALLOW, '/back')
    const withSecret = (secret) =>
      exchange(url.searchParams.get('code'), { client_id, client_secret: secret })
    expect(await withSecret('wrong')).toMatchObject({ error: 'invalid_client' })
    expect(await withSecret(client_secret)).toMatchObject({ status: 200, token_type: 'Bearer' })
  })

  it('takes a code once, and ends its tokens when it comes again', async () => {
    const { answer, exchange, me } = await setUp()
    const code = (await answer()).get('code')
    const { access_token } = await exchange(code)
    expect(await me(access_token)).toMatchObject({ status: 200 })
    expect(await exchange(code)).toMatchObject({ error: 'invalid_grant' })
    expect(await me(access_token)).toMatchObject({ status: 401 })
  })

  it('takes consent only from the member, on its own page, for the request that was signed', async () => {
    const { tenant, person, ask, answer } = await setUp()
    const denied = await answer({ answer: 'deny' })
    expect([denied.get('error'), denied.has('code')]).toEqual(['access_denied', false])
    const page = await ask({ scope: 'read' })
    expect(page.text).not.toContain('name="write"')
    const { headers } = await person.fetch(page.url.href)
    expect(headers.get('content-security-policy')).toContain("frame-ancestors 'none'")
    const widened = { ...page, text: page.text.replace('scope=read', 'scope=read+write') }
    expect(await person.submit(widened, ALLOW, '/back')).toMatchObject({ status: 400 })
    const body = new URLSearchParams({ ...ALLOW, query: page.url.search.slice(1) })
    const forged = { method: 'POST', body, headers: { origin: 'https://example.com' } }
    expect(await person.visit('/auth/consent', forged, '/back')).toMatchObject({ status: 401 })
    expect((await ask({}, new Person(tenant.url))).url.pathname).toMatch(/auth\/sign-in$/)
    expect(await person.json('/api/members/apps')).toEqual({ results: [] })
  })

  it('ends an app when its member disconnects it, or it revokes its token', async () => {
    const { person, client_id, connect, answer, exchange, post, me, refresh } =
      await setUp('Viewer')
    const revoked = await connect()
    expect(await post('revoke', { token: revoked.access_token })).toMatchObject({ status: 200 })
    expect(await me(revoked.access_token)).toMatchObject({ status: 401 })

    const { access_token, refresh_token } = await connect()
    const unspent = (await answer()).get('code')
    const feed = await person.socket('/events', 'https://example.com')
    feed.send(JSON.stringify({ token: access_token }))
    await expect
      .poll(() => feed.messages)
      .toContainEqual(expect.objectContaining({ type: 'ApiKey.Created' }))
    expect(await person.json('/api/members/apps')).toMatchObject({
      results: [{ id: client_id, name: 'App', scopes: ['read', 'write'] }],
    })
    await person.fetch('/api/members/disconnect', { json: [client_id] })
    await expect.poll(feed.isClosed).toBe(true)
    expect(await me(access_token)).toMatchObject({ status: 401 })
    expect(await refresh(refresh_token)).toMatchObject({ error: 'invalid_grant' })
    expect(await exchange(unspent)).toMatchObject({ error: 'invalid_grant' })
  })

  it('registers only clients that it can serve, and keeps no address to fetch', async () => {
    const { register } = await setUp()
    for (const uri of ['javascript:alert(1)', 'http://example.com/back']) {
      expect(await register({ redirect_uris: [uri] }), uri).toMatchObject({ status: 400 })
    }
    for (const uri of [
      'https://example.com/back',
      'cursor://anysphere.cursor-mcp/oauth/callback',
    ]) {
      expect(await register({ redirect_uris: [uri] }), uri).toMatchObject({ status: 201 })
    }
    expect(await register({ token_endpoint_auth_method: 'private_key_jwt' })).toMatchObject({
      status: 400,
    })
    expect(await register({ client_name: 'x'.repeat(5000) })).toMatchObject({ status: 400 })
    const kept = await register({ backchannel_logout_uri: BACK, skip_consent: true })
    expect(kept).toMatchObject({ status: 201 })
    expect(kept).not.toHaveProperty('backchannel_logout_uri')
  })

  it('keeps only the newest 200 clients that nobody has allowed', {
    timeout: 180_000,
  }, async () => {
    const { tenant, connect, me, register, ask } = await setUp()
    const { access_token } = await connect()
    const { client_id } = await register()
    const json = { redirect_uris: [BACK] }
    for (let count = 0; count < 200; count++) {
      await outcome(mesh.fetch(`/~${tenant.name}/auth/oauth2/register`, { json }))
    }
    expect((await ask({ client_id })).text).toContain('not registered')
    expect(await me(access_token)).toMatchObject({ status: 200 })
  })
})
