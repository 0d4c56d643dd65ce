// What a user writes to wrap an SDK, with none of the built-in services' own care.
import { WorkOS } from '@workos-inc/node'
import Cloudflare from 'cloudflare'
import Stripe from 'stripe'
import { RPC } from '../../../mesh/index.ts'

function stripeOf(env) {
  const { hostname: host, port } = new URL(env.STRIPE_API_URL)
  return new Stripe(env.STRIPE_SECRET_KEY, { host, port, protocol: 'http' })
}

export const OwnStripe = RPC(stripeOf)

export const OwnCheckout = RPC((env) => stripeOf(env).checkout)

export const OwnCustomers = RPC((env) => ({ customers: stripeOf(env).customers }))

export const OwnNarrowed = RPC(stripeOf, { expose: ['customers.list', 'getMaxNetworkRetries'] })

export const OwnCloudflare = RPC(
  (env) => new Cloudflare({ apiToken: env.CLOUDFLARE_API_TOKEN, baseURL: env.CLOUDFLARE_API_URL }),
)

export const OwnWorkos = RPC((env) => {
  const apiHostname = new URL(env.WORKOS_API_URL).host
  return new WorkOS(env.WORKOS_API_KEY, { apiHostname, https: false })
})

export default { fetch: () => new Response() }
