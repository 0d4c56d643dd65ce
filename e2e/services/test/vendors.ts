import { join } from 'node:path'
import { afterAll, beforeAll, beforeEach } from 'vitest'
import { type MeshSetup, startMesh, type TestMesh } from '../../support/index.ts'
import { bindingOf, callerOf } from './caller.ts'
import { startCloudflare, TOKEN } from './cloudflare-server.ts'
import { startStripe } from './stripe-server.ts'
import { startWorkos } from './workos-server.ts'

export const STRIPE_KEY = 'sk_test_that_must_stay_inside'
export const WEBHOOK_SECRET = 'whsec_of_the_platform'

/** The three vendors' stand-ins and, for one test file, a mesh whose services point at them. */
export async function withVendors(
  setup: (vars: Record<string, Record<string, string>>) => MeshSetup,
  bindings: Record<string, string>,
) {
  const servers = {
    stripe: await startStripe(),
    workos: await startWorkos(),
    cloudflare: await startCloudflare(),
  }
  const vars = {
    stripe: {
      STRIPE_API_URL: servers.stripe.url,
      STRIPE_SECRET_KEY: STRIPE_KEY,
      STRIPE_WEBHOOK_SECRET: WEBHOOK_SECRET,
    },
    workos: { ...servers.workos.vars, WORKOS_WEBHOOK_SECRET: WEBHOOK_SECRET },
    cloudflare: {
      CLOUDFLARE_API_URL: servers.cloudflare.url,
      CLOUDFLARE_API_TOKEN: TOKEN,
      CLOUDFLARE_WEBHOOK_SECRET: WEBHOOK_SECRET,
    },
  }
  let running: TestMesh
  beforeAll(async () => {
    const given = setup(vars)
    const workers = { ...given.workers, caller: callerOf(bindings) }
    running = await startMesh({ ...given, workers })
  })
  beforeEach(() => {
    for (const server of Object.values(servers)) server.reset()
  })
  afterAll(async () => {
    await running?.stop()
    await Promise.all(Object.values(servers).map((server) => server.close()))
  })
  const mesh = () => running
  return { ...servers, mesh, env: (name: string, take?: number) => bindingOf(mesh, name, take) }
}

export const testFile = (name: string) => join(import.meta.dirname, name)
