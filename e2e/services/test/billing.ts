import { afterAll, beforeAll, beforeEach, expect } from 'vitest'
import { type MeshSetup, startMesh, type TestMesh } from '../../support/index.ts'
import { type StripeObject, signedEvent, startStripe } from './stripe-server.ts'

export const PLATFORM = {
  STRIPE_SECRET_KEY: 'sk_test_platform',
  STRIPE_WEBHOOK_SECRET: 'whsec_platform',
}

/** Seconds since 1970: long ago, and far enough ahead that no period ends during a test. */
export const PAST = 1_700_000_000
export const FUTURE = 4_000_000_000

export const customer = (id: string, more = {}): StripeObject => ({
  ...{ id, object: 'customer', created: PAST, name: 'Ada', email: 'ada@example.com' },
  ...more,
})

export const product = (id: string, more = {}): StripeObject => ({
  ...{ id, object: 'product', created: PAST, name: 'Pro plan', active: true },
  ...more,
})

export const price = (id: string, unit_amount: number | null, more = {}): StripeObject => ({
  ...{ id, object: 'price', created: PAST, active: true, currency: 'usd', product: 'prod_1' },
  ...{ unit_amount, recurring: { interval: 'month', interval_count: 1 } },
  ...more,
})

export const item = (of: StripeObject, quantity = 1) => ({
  ...{ id: `si_${of.id}`, object: 'subscription_item' as const, price: of, quantity },
  ...{ current_period_start: PAST, current_period_end: FUTURE },
})

export const subscription = (id: string, items: object[], more = {}): StripeObject => ({
  ...{ id, object: 'subscription', created: PAST, status: 'active', currency: 'usd' },
  ...{ customer: 'cus_1', metadata: {}, items: { object: 'list', has_more: false, data: items } },
  ...more,
})

export const invoice = (id: string, more = {}): StripeObject => ({
  ...{ id, object: 'invoice', created: PAST, currency: 'usd', customer: 'cus_1', total: 4900 },
  ...{ status: 'paid', number: 'A-1', amount_paid: 4900, amount_remaining: 0 },
  parent: { subscription_details: { subscription: 'sub_1' } },
  ...more,
})

export const charge = (id: string, more = {}): StripeObject => ({
  ...{ id, object: 'charge', created: PAST, currency: 'usd', customer: 'cus_1', amount: 4900 },
  ...{ status: 'succeeded', captured: true, refunded: false, payment_intent: 'pi_1' },
  ...more,
})

export const invoicePayment = (id: string): StripeObject => ({
  ...{ id, object: 'invoice_payment', status: 'paid', invoice: 'in_1' },
  payment: { type: 'payment_intent', payment_intent: 'pi_1' },
})

/** For one test file, a mesh whose Stripe is a stand-in. */
export async function withBilling(setup: MeshSetup = {}) {
  const stripe = await startStripe()
  let running: TestMesh
  beforeAll(async () => {
    running = await startMesh({
      only: ['gateway', 'tenant', 'jose', 'stripe'],
      ...setup,
      vars: { ...setup.vars, stripe: { STRIPE_API_URL: stripe.url, ...PLATFORM } },
    })
  })
  beforeEach(() => stripe.reset())
  afterAll(async () => {
    await running?.stop()
    stripe.close()
  })

  async function deliver(path: string, ...event: Parameters<typeof signedEvent>) {
    const { payload, header } = await signedEvent(...event)
    const headers = { 'stripe-signature': header }
    return running.fetch(path, { method: 'POST', body: payload, headers })
  }

  /** A new tenant, with a Stripe account of its own that is not connected yet. */
  async function shop() {
    const tenant = await running.tenant()
    const secrets = { secretKey: `sk_test_${tenant.name}`, webhookSecret: `whsec_${tenant.name}` }
    const admin = (path: string, call = {}) =>
      tenant.fetch(path, { token: tenant.adminKey, ...call })
    const read = async (path: string) => (await admin(path)).json()
    const status = async () => (await read('/settings/billing')).stripe
    const post = (type, object: StripeObject, event = {}) =>
      deliver(`/~${tenant.name}/webhooks/stripe`, secrets.webhookSecret, type, object, event)
    return {
      ...{ ...tenant, secrets, admin, read, status, post },
      put: (...objects: StripeObject[]) => stripe.put(secrets.secretKey, ...objects),
      connect: (json: object = secrets) =>
        admin('/settings/billing/stripe', { method: 'PUT', json }),
      mrr: async () => (await read('/metrics/mrr')).value,
      all: async (type: string) => (await read(`/${type}?limit=100&sort=createdAt`)).results,
      async send(type, object: StripeObject, event = {}) {
        expect(await (await post(type, object, event)).json()).toEqual({ received: true })
      },
      settled: () =>
        expect.poll(status).toMatchObject({ pending: 0, backfill: { status: 'done' } }),
    }
  }

  async function connectedShop(...objects: StripeObject[]) {
    const made = await shop()
    made.put(...objects)
    expect((await made.connect()).status).toBe(200)
    await made.settled()
    stripe.reset()
    return made
  }

  return { stripe, mesh: () => running, deliver, shop, connectedShop }
}
