// Ends sockets and streams the moment that their caller loses the rights they were opened with.
import { MeshError } from '../../contracts/error.ts'
import type { AnyHandler, Caller } from '../../contracts/implement.ts'
import { CallContext } from '../../mesh/context.ts'
import type { Connection, Session } from '../../mesh/session.ts'
import { perTenant } from '../feature.ts'
import type { TenantState } from '../state.ts'
import { visitOf } from '../visit.ts'
import { currentCaller } from './guard.ts'

interface Watch {
  connection: Connection
  caller: Caller
}

const watchesOf = perTenant(() => new Set<Watch>())
const watchedOnSocket = new WeakMap<Connection, Set<string>>()

function watch(session: Session, caller: Caller): () => void {
  const watches = watchesOf(visitOf(session).tenant)
  const entry = { connection: session.connection, caller }
  watches.add(entry)
  return () => void watches.delete(entry)
}

export function watchSocket(session: Session): void {
  const { connection, caller } = session
  if (!connection.isSocket || !caller || watchedOnSocket.get(connection)?.has(caller.id)) return
  watchedOnSocket.set(connection, (watchedOnSocket.get(connection) ?? new Set()).add(caller.id))
  connection.onClose(watch(session, caller))
}

export function watchStream(handler: AnyHandler): AnyHandler {
  return (input, ctx) => {
    const items = handler(input, ctx)
    const session = CallContext.sessionOf(ctx)
    if (session.caller && !visitOf(session).isInternal) {
      ctx.signal.addEventListener('abort', watch(session, session.caller))
    }
    return items
  }
}

/** Closes what may no longer be open, or everything if given a `reason`. */
export function review(tenant: TenantState, reason?: MeshError): void {
  for (const { connection, caller } of watchesOf(tenant)) {
    try {
      if (reason) throw reason
      const { scopes = [] } = currentCaller(tenant, caller)
      const lost = caller.scopes?.find((scope) => !scopes.includes(scope))
      if (lost) throw new MeshError('forbidden', `This key has lost the scope "${lost}".`)
    } catch (error) {
      // Later, so that a call which revokes its own key is answered first.
      setTimeout(() => connection.close(error as MeshError), 0)
    }
  }
}
