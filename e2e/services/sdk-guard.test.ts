import { afterAll, describe, expect, it } from 'vitest'
import { TOKEN } from './test/cloudflare-server.ts'
import { loopback } from './test/loopback.ts'
import { stripeError } from './test/stripe-server.ts'
import { STRIPE_KEY, testFile, withVendors } from './test/vendors.ts'

const own = ['Stripe', 'Checkout', 'Customers', 'Narrowed', 'Cloudflare', 'Workos']
const { stripe, cloudflare, workos, env } = await withVendors(
  (vars) => ({
    only: ['stripe', 'workos', 'cloudflare'],
    vars,
    workers: {
      own: {
        main: testFile('own-sdks-worker.ts'),
        vars: Object.assign({}, ...Object.values(vars)),
        // Minifying takes away the names of parameters and classes.
        minify: true,
      },
    },
  }),
  {
    Stripe: 'capmesh-stripe',
    Workos: 'capmesh-workos',
    Cloudflare: 'capmesh-cloudflare',
    ...Object.fromEntries(own.map((name) => [`Own${name}`, `own#Own${name}`])),
  },
)

const elsewhere = await loopback(() => Response.json({}))
const { hostname: host, port } = new URL(elsewhere.url)
afterAll(() => elsewhere.close())

const pathsOf = async (name: string): Promise<string[]> =>
  (await env(name).$describe()).procedures.map(({ path }) => path)
const at = (api, path: string) => path.split('.').reduce((node, name) => node[name], api)

async function expectRefused(call: Promise<unknown>, code: string, what: unknown) {
  await expect(call, JSON.stringify(what)).rejects.toMatchObject({ code })
  expect([...elsewhere.received, ...stripe.received, ...cloudflare.received]).toEqual([])
}

describe.each(['Stripe', 'OwnStripe'])('%s', (name) => {
  const api = env(name)

  it("serves none of the SDK's plumbing", async () => {
    expect((await pathsOf(name)).filter((path) => !path.includes('.'))).toEqual([])
    for (const path of [
      'getApiField',
      'rawRequest',
      'withStripeContext',
      'on',
      '_authenticator',
      'customers._makeRequest',
      'customers._stripe.getApiField',
      'customers.initialize',
      'checkout.stripe.rawRequest',
      'checkout.stripe.customers.list',
      'errors.generateV1Error',
    ]) {
      await expectRefused(at(api, path)('GET', '/v1/customers'), 'not_found', path)
    }
  })

  it('refuses the options that would redirect a call or sign it otherwise', async () => {
    for (const options of [
      { host, port },
      { apiBase: 'files' },
      { headers: { host } },
      { authenticator: 'x' },
      { streaming: true },
    ]) {
      await expectRefused(api.customers.list({}, options), 'forbidden', options)
      await expectRefused(env(name, 1).each.customers.list({}, options), 'forbidden', options)
    }
    for (const options of [{ apiKey: '' }, { idempotencyKey: 'a\r\nb: c' }, 'sk_test_1', [1]]) {
      await expectRefused(api.customers.list({}, options), 'invalid_request', options)
    }
  })

  it('maps errors, and streams lists', async () => {
    stripe.put(STRIPE_KEY, { id: 'cus_a', object: 'customer' }, { id: 'cus_b', object: 'customer' })
    expect(await env(name, 9).each.customers.list({ limit: 1 })).toHaveLength(2)
    stripe.fail(1, () => stripeError(401, { message: `Invalid API Key: ${STRIPE_KEY}` }))
    const error = await api.customers.list().catch((thrown) => thrown)
    expect(error.code).toBe('dependency_failed')
    expect(JSON.stringify([error, error.message])).not.toContain(STRIPE_KEY)
  })
})

describe.each(['Cloudflare', 'OwnCloudflare'])('%s', (name) => {
  const api = env(name)

  it("serves none of the SDK's plumbing", async () => {
    expect((await pathsOf(name)).filter((path) => !path.includes('.'))).toEqual([])
    for (const path of [
      'apiTokenAuth',
      'authHeaders',
      'buildRequest',
      'withOptions',
      'get',
      'methodRequest',
      'fetchWithTimeout',
      'logger.error',
      'zones._client.get',
    ]) {
      await expectRefused(at(api, path)(elsewhere.url), 'not_found', path)
    }
  })

  it('refuses the options that would redirect a call, wherever a method takes them', async () => {
    for (const options of [
      { path: elsewhere.url },
      { path: '/user/tokens' },
      { defaultBaseURL: elsewhere.url },
      { method: 'delete' },
      { headers: { host } },
      { fetchOptions: { redirect: 'follow' } },
      { __binaryResponse: true },
    ]) {
      await expectRefused(api.user.get(options), 'forbidden', options)
      await expectRefused(api.zones.list({}, options), 'forbidden', options)
      const read = api.kv.namespaces.get('n', { account_id: 'a' }, options)
      await expectRefused(read, 'forbidden', options)
    }
  })

  it("lets through an API's own fields of the same names", async () => {
    cloudflare.fail(1, () => Response.json({ success: true, result: { id: 'h' } }))
    const fields = { host: 'example.com', port: 443, path: '/health', protocol: 'https' }
    await api.healthchecks.edit('h', { zone_id: 'z', ...fields })
    expect(JSON.parse(cloudflare.received[0].body)).toEqual(fields)
  })

  it('returns a page without its request', async () => {
    const page = await api.kv.namespaces.list({ account_id: 'a' })
    expect(Object.keys(page)).toEqual(['result', 'result_info'])
    expect(JSON.stringify(page)).not.toContain(TOKEN)
  })
})

describe.each(['Workos', 'OwnWorkos'])('%s', (name) => {
  it("serves none of the SDK's plumbing", async () => {
    expect((await pathsOf(name)).filter((path) => !path.includes('.'))).toEqual([])
    for (const path of [
      'get',
      'createHttpClient',
      'client.fetchRequest',
      'options.fetchFn',
      'sso.workos.get',
      'connect.exchangeToken',
      'connect.createIssuerHttpClient',
      'userManagement.loadSealedSession',
      'featureFlags.createRuntimeClient',
    ]) {
      // By $call, since Workers RPC keeps the name `connect` for itself.
      await expectRefused(env(name).$call(path, [elsewhere.url]), 'not_found', path)
    }
    expect(workos.received).toEqual([])
  })
})

describe('a part of an SDK', () => {
  it('gives no way back to the rest', async () => {
    const paths = await pathsOf('OwnCheckout')
    expect(paths).toContain('sessions.create')
    expect(paths.filter((path) => !/^(each\.)?sessions\./.test(path))).toEqual([])
  })

  it('is guarded like the whole', async () => {
    await expectRefused(env('OwnCustomers').customers.list({}, { host }), 'forbidden', 'host')
    await expectRefused(env('OwnCheckout').sessions.list({}, { host }), 'forbidden', 'host')
  })

  it('has only what `expose` names, which may be a method of the root', async () => {
    expect(await pathsOf('OwnNarrowed')).toEqual(['getMaxNetworkRetries', 'customers.list'])
  })
})
