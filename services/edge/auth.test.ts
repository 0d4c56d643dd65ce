import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { auth } from './auth.ts'

const CLAIMS = { sub: 'member_1', tenant: 'kiln', email: 'ines@kiln.example', name: 'Inês & Co' }

async function signer(kid) {
  const { privateKey, publicKey } = await generateKeyPair('ES256')
  return {
    key: { ...(await exportJWK(publicKey)), kid, alg: 'ES256' },
    sign: (claims = {}, header = {}) =>
      new SignJWT({ exp: Math.floor(Date.now() / 1000) + 3600, ...CLAIMS, ...claims })
        .setProtectedHeader({ alg: 'ES256', typ: 'capmesh-auth+jwt', kid, ...header })
        .sign(privateKey),
  }
}

const [ours, rotated, stranger] = await Promise.all([signer('1'), signer('2'), signer('1')])

async function userSeen(snippet, headers, path = '/~kiln/Deal') {
  const request = new Request(`https://mesh.example${path}`, { headers })
  const origin = async (onward) => Response.json(onward.headers.get('capmesh-user'))
  const user = await (await snippet(request, origin)).json()
  return user && Object.fromEntries(new URLSearchParams(user))
}

afterEach(() => vi.restoreAllMocks())

describe('the auth snippet', () => {
  const snippet = auth(async () => ({ keys: [ours.key] }))

  it('passes the user on, in place of any that the client named', async () => {
    const headers = { cookie: `a=1; auth=${await ours.sign()}`, 'capmesh-user': 'id=root' }
    const { sub: id, ...rest } = CLAIMS

    expect(await userSeen(snippet, headers)).toEqual({ id, ...rest })
  })

  it.each([
    ['is absent', async () => ''],
    ['is no JWT', async () => 'a.b.c'],
    ['has expired', () => ours.sign({ exp: 1 })],
    ['never expires', () => ours.sign({ exp: undefined })],
    ['is not yet valid', () => ours.sign({ nbf: 2 ** 33 })],
    ['has another signer', () => stranger.sign()],
    ['is unsigned', async () => new UnsecuredJWT({ ...CLAIMS, exp: 2 ** 33 }).encode()],
    ['was made for OAuth', () => ours.sign({}, { typ: 'at+jwt' })],
    ["is another tenant's", () => ours.sign({ tenant: 'forge' })],
  ])('names nobody when the cookie %s', async (_, token) => {
    const headers = { cookie: `auth=${await token()}`, 'capmesh-user': 'id=root' }

    expect(await userSeen(snippet, headers)).toBeNull()
  })

  it("names nobody beside a token, outside the tenant's path, or by the other cookies", async () => {
    const token = await ours.sign()
    const cookie = `auth=${token}`

    expect(await userSeen(snippet, { cookie, authorization: 'Bearer x' })).toBeNull()
    expect(await userSeen(snippet, { cookie }, '/~kiln-two')).toBeNull()
    expect(await userSeen(snippet, { cookie: `session=${token}; settings=${token}` })).toBeNull()
    expect(await userSeen(snippet, { cookie }, '/crm/~kiln')).toMatchObject({ id: 'member_1' })
  })

  it('learns of a new key and forgets a revoked one, without reading keys for each request', async () => {
    let now = Date.now()
    vi.spyOn(Date, 'now').mockImplementation(() => now)
    const readKeys = vi.fn(async () => ({ keys: [ours.key] }))
    const fresh = auth(readKeys)
    const seen = async (by) => userSeen(fresh, { cookie: `auth=${await by.sign()}` })

    for (const by of [ours, rotated, rotated, ours]) await seen(by)
    expect(readKeys).toHaveBeenCalledTimes(1)
    readKeys.mockResolvedValue({ keys: [ours.key, rotated.key] })
    now += 2000
    expect(await seen(rotated)).not.toBeNull()
    readKeys.mockResolvedValue({ keys: [rotated.key] })
    now += 60_000
    expect(await seen(ours)).toBeNull()
    expect(readKeys).toHaveBeenCalledTimes(3)
  })

  it('lets the request through, with no user, when the keys cannot be read', async () => {
    vi.spyOn(console, 'warn').mockImplementation(() => {})
    const keyless = auth(() => Promise.reject(new Error('down')))

    expect(await userSeen(keyless, { cookie: `auth=${await ours.sign()}` })).toBeNull()
  })
})
