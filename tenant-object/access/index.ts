import type { Feature } from '../feature.ts'
import { tenantGone } from '../state.ts'
import { guard } from './guard.ts'
import { accessMethods, identify } from './identify.ts'
import { keyWrites } from './key-writes.ts'
import { keysOf } from './keys.ts'
import { review, watchSocket } from './watch.ts'

/** API keys: who a request comes from, and what they may do. */
export const access: Feature = {
  identify,
  authorize(session, endpoint) {
    guard(session, endpoint)
    watchSocket(session)
  },
  around: keyWrites,
  internal: accessMethods,
  committed(tenant, changes) {
    const keys = changes.filter(({ type }) => type === 'ApiKey')
    for (const { target } of keys) keysOf(tenant).forget(target)
    if (keys.length > 0) review(tenant)
  },
  destroyed: (tenant) => review(tenant, tenantGone()),
}
