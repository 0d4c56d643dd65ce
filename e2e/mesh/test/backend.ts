// A service that is slow, fails or flaps on request, and remembers what it saw.
import { implement, MeshError } from '../../../contracts/index.ts'
import { RPC } from '../../../mesh/index.ts'
import { backend } from './contracts.ts'

const seen = new Map()

function note(id, event) {
  seen.set(id, [...(seen.get(id) ?? []), event])
  return seen.get(id).length
}

function flap({ id, failures }) {
  const attempt = note(id, 'attempt')
  if (attempt <= failures) throw new MeshError('service_unavailable', 'Not just now.')
  return attempt
}

export default RPC(
  implement(backend, {
    context: (_, { caller, tenant, traceId }) => ({ caller: caller?.id, tenant, traceId }),
    async slow({ id }, { signal }) {
      signal.addEventListener('abort', () => note(id, `aborted: ${signal.reason.code}`))
      await scheduler.wait(600_000, { signal })
    },
    read: flap,
    upsert: flap,
    charge: flap,
    missing({ id }) {
      note(id, 'attempt')
      throw new MeshError('not_found', 'No such thing.')
    },
    purge: () => 'purged',
    seen: ({ id }) => seen.get(id) ?? [],
  }),
  {
    name: 'backend',
    allow: {
      front: ['context', 'slow', 'read', 'upsert', 'charge', 'missing', 'seen'],
      tenant: ['context'],
      janitor: ['purge'],
    },
  },
)
