import Sqids from 'sqids'
import { describe, expect, it } from 'vitest'
import { cookiesOf } from './snippet.ts'
import { anonymousIdOf, visitorOf } from './visitor.ts'

const LISBON = { asn: 3243, colo: 'LIS', country: 'PT', regionCode: '11' }

function requestOf({ ip = '192.0.2.7', cf = {}, method = 'GET', ...headers } = {}) {
  const all = { 'cf-connecting-ip': ip, 'accept-language': 'pt-PT,en;q=0.8', ...headers }
  const request = new Request('https://kiln.example/', { method, headers: all })
  return Object.assign(request, { cf: { ...LISBON, ...cf } })
}

const idOf = (given) => anonymousIdOf(requestOf(given))
const visit = (given) => visitorOf(requestOf(given), cookiesOf(requestOf(given)))
const decode = (id) => new Sqids().decode(id)

describe('the anonymous id', () => {
  it('is a sqid of the network, the place, the language and three octets', () => {
    const [asn, ...rest] = decode(idOf())

    expect(asn).toBe(3243)
    expect(rest.slice(0, 5).map((it) => it.toString(36))).toEqual(['lis', 'pt', '11', 'pt', 'pt'])
    expect(rest.slice(5)).toEqual([4, 192, 0, 2])
  })

  it.each([
    ['192.0.2.200', [4, 192, 0, 2]],
    ['::ffff:192.0.2.9', [4, 192, 0, 2]],
    ['2001:db8:aa:1:2:3:4:5', [6, 0x2001, 0xdb8, 0xaa]],
    ['2001:0DB8:00AA::9', [6, 0x2001, 0xdb8, 0xaa]],
    ['2001:db8::aa:1', [6, 0x2001, 0xdb8, 0]],
    ['2001::aa:1:2:3:4:5', [6, 0x2001, 0, 0xaa]],
    ['::1', [6, 0, 0, 0]],
    ['', []],
    ['unknown', []],
  ])('keeps of the address %j only %j', (ip, network) => {
    expect(decode(idOf({ ip })).slice(6)).toEqual(network)
  })

  it('is made from whatever a client sends', () => {
    const id = idOf({ 'accept-language': '*', cf: { asn: undefined, regionCode: 'São' } })

    expect(decode(id)).toEqual([0, Number.parseInt('lis', 36), 929, 0, 0, 0, 4, 192, 0, 2])
  })
})

describe('the cookies', () => {
  it('are set on a first visit, for this host alone', () => {
    const { anonymousId, setCookies } = visit()

    expect(anonymousId).toBe(idOf())
    expect(setCookies).toEqual([
      `settings=id=${anonymousId}&language=pt-PT; Path=/; SameSite=Lax; Secure; Max-Age=31536000`,
      expect.stringMatching(/^session=\w+; Path=\/; SameSite=Lax; Secure; HttpOnly$/),
    ])
    expect(decode(/=(\w+)/.exec(setCookies[1])[1])).toHaveLength(3)
    expect(visit().setCookies[1]).not.toBe(setCookies[1])
  })

  it('keep the id of a visitor who has moved, and are not set again', () => {
    expect(visit({ cookie: 'settings=id=abc123&theme=dark; session=xyz' })).toEqual({
      anonymousId: 'abc123',
      setCookies: [],
    })
  })

  it("keep a page's preferences, as text, when the id is replaced", () => {
    const cookie = 'settings=theme=dark%3B%20Domain%3Dx&language=en&id=<b>; session=xyz'

    expect(visit({ cookie }).setCookies.map((it) => it.split('; ')[0])).toEqual([
      `settings=theme=dark%3B+Domain%3Dx&language=en&id=${idOf()}`,
    ])
  })

  it('are not given to a program', () => {
    expect(visit({ authorization: 'Bearer x' }).setCookies).toEqual([])
    expect(visit({ method: 'POST' }).setCookies).toEqual([])
  })

  it('are turned off, and removed, by Global Privacy Control', () => {
    expect(visit({ 'sec-gpc': '1' })).toEqual({ anonymousId: null, setCookies: [] })
    expect(visit({ 'sec-gpc': '1', cookie: 'settings=id=abc; session=xyz' })).toEqual({
      anonymousId: null,
      setCookies: ['settings', 'session'].map(
        (name) => `${name}=; Path=/; SameSite=Lax; Secure; Max-Age=0`,
      ),
    })
  })
})
