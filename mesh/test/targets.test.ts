// The two kinds of target that have no contract.
import { env } from 'cloudflare:workers'
import { createTRPCClient, httpBatchLink } from '@trpc/client'
import { exportJWK, generateKeyPair, SignJWT } from 'jose'
import superjson from 'superjson'
import { describe, expect, it } from 'vitest'
import { contract, mutation, stream } from '../../contracts/index.ts'
import { BASE, carried, connect, transports } from './clients.ts'
import { SECRET } from './sample.ts'

describe('a tRPC router', () => {
  const kinds = contract({ rename: mutation(), ticks: stream() })

  describe.each(transports)('over $name', (transport) => {
    const open = (token) => connect(transport, env.Router, kinds, token)

    it('revives and validates its input', async () => {
      await using client = await open()
      expect(await client.call('days.after', { from: new Date(0), days: 1 })).toEqual(
        carried(new Date('1970-01-02'), transport.lacks),
      )
      expect(await client.refusal('rename', { name: 5 })).toMatchObject({
        code: 'validation_error',
        data: { details: [{ field: 'name' }] },
      })
    })

    it('runs its middleware, on its context', async () => {
      await using visitor = await open()
      expect(await visitor.refusal('me')).toMatchObject({
        code: 'unauthorized',
        message: 'Sign in.',
      })
      if (transport.isBinding) return
      await using member = await open('ada')
      expect(await member.call('me')).toBe('Hello, ada')
    })

    it('has its errors mapped, and its bugs kept private', async () => {
      await using client = await open()
      expect((await client.refusal('rename', { name: 'taken' })).code).toBe('conflict')
      const { code, raw } = await client.refusal('rename', { name: 'bug' })
      expect(code).toBe('internal_error')
      expect(raw).not.toContain(SECRET)
    })

    it('streams its subscriptions', async () => {
      await using client = await open()
      expect(await Array.fromAsync(client.stream('ticks'))).toEqual([
        { id: '1', data: 'one' },
        { id: '2', data: 'two' },
      ])
    })
  })

  const clientOf = (service, transformer) => {
    const fetch = (url, init) => service.fetch(url, init)
    return createTRPCClient({ links: [httpBatchLink({ url: `${BASE}/trpc`, fetch, transformer })] })
  }

  it('keeps the codes, formatter and headers that its existing clients know', async () => {
    await expect(clientOf(env.Router, superjson).rename.mutate({ name: 5 })).rejects.toMatchObject({
      data: { code: 'BAD_REQUEST', httpStatus: 400, formatted: true },
    })
    expect((await env.Router.fetch(`${BASE}/trpc/me`)).headers.get('x-context')).toBe('made')
  })

  it('keeps having no transformer', async () => {
    expect(await clientOf(env.PlainRouter).double.query(21)).toBe(42)
  })
})

describe('a wrapped object', () => {
  const kinds = contract({ accounts: { open: mutation() }, statements: stream() })

  describe.each(transports)('over $name', (transport) => {
    it('serves its methods, with results as plain data', async () => {
      await using client = await connect(transport, env.Wrapped, kinds)
      expect(await client.call('getCurrency')).toBe('EUR')
      expect(await Array.fromAsync(client.stream('statements'))).toEqual(['January', 'February'])
      expect((await client.call('accounts.getOne', { id: '1' })).account).toEqual({ name: 'Ada' })
    })

    it('serves nothing else', async () => {
      await using client = await connect(transport, env.Wrapped, kinds)
      for (const path of ['apiKey', '_secret', 'currency.toUpperCase', 'accounts']) {
        expect([path, (await client.refusal(path)).code]).toEqual([path, 'not_found'])
      }
    })
  })

  const status = async (path, init) => (await env.Wrapped.fetch(BASE + path, init)).status

  it('has nothing of its prototypes', async () => {
    for (const path of 'constructor toString __proto__ total/call total/constructor'.split(' ')) {
      expect([path, await status(`/api/${path}`, { method: 'POST' })]).toEqual([path, 404])
    }
  })

  it('lets GET reach only the methods that read', async () => {
    expect(await status('/api/total')).toBe(200)
    expect(await status('/api/accounts/open?a=1&b=2')).toBe(405)
    const body = JSON.stringify({ b: 'second', a: 'first' })
    const response = await env.Wrapped.fetch(`${BASE}/accounts/open`, { method: 'POST', body })
    expect(await response.json()).toBe('first second')
  })
})

describe('RPC(jose)', () => {
  it('serves the module as it is', async () => {
    const { publicKey, privateKey } = await generateKeyPair('ES256')
    const jwt = await new SignJWT({ sub: 'ada' })
      .setProtectedHeader({ alg: 'ES256' })
      .sign(privateKey)
    const jwk = await exportJWK(publicKey)
    expect(await env.Jose.decodeJwt(jwt)).toEqual({ sub: 'ada' })
    expect((await env.Jose.jwtVerify(jwt, jwk)).payload).toEqual({ sub: 'ada' })
    const decoded = await env.Jose.fetch(`${BASE}/api/decodeJwt?jwt=${jwt}`)
    expect(await decoded.json()).toEqual({ sub: 'ada' })
    const body = JSON.stringify([jwt, jwk])
    const verified = await env.Jose.fetch(`${BASE}/api/jwtVerify`, { method: 'POST', body })
    expect((await verified.json()).payload).toEqual({ sub: 'ada' })
    await expect(async () => env.Jose.jwtVerify(`${jwt}x`, jwk)).rejects.toHaveProperty('code')
  })
})
