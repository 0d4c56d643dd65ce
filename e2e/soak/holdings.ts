// The limits on how many of a thing a tenant may have: each is filled, and then sent one more.
import type { Call } from '../support/client.ts'
import type { TestMesh } from '../support/mesh.ts'
import { bodyOf } from './mesh.ts'
import { repeat, type Trial } from './trial.ts'

interface Holding {
  most: number
  path: string
  add(at: number): Call
  code: string
}

const HOLDINGS: Record<string, Holding> = {
  members: {
    most: 1000,
    path: '/settings/members',
    add: (at) => ({ json: { email: `m${at}@example.com`, role: 'Viewer' } }),
    code: 'limit_exceeded',
  },
  'waiting imports': {
    most: 50,
    // A hook holds up each row of the first, and the rest wait behind it.
    path: '/import/Goal',
    add: () => ({ method: 'POST', body: `name,target${'\nNever,1'.repeat(500)}` }),
    code: 'service_unavailable',
  },
}

export async function holdings(trial: Trial, mesh: TestMesh): Promise<void> {
  for (const [name, { most, path, add, code }] of Object.entries(HOLDINGS)) {
    const tenant = await mesh.tenant()
    await repeat(most, 8, (at) => bodyOf(tenant, path, add(at)))
    const refusal = await tenant.fetch(path, { token: tenant.adminKey, ...add(most) })
    const { error } = await refusal.json()
    trial.check(error === code, `One more than ${most} ${name} got ${refusal.status} ${error}.`)
    const { results } = await bodyOf(tenant, path)
    trial.check(results.length === most, `There are ${results.length} ${name}, not ${most}.`)
    trial.count('limits met from both sides')
  }
}
