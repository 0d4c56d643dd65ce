import { MeshError } from '../../contracts/error.ts'
import type { Caller, Context } from '../../contracts/implement.ts'
import { DEMO } from '../../contracts/tenant/name.ts'
import type { Endpoint } from '../../mesh/catalog.ts'
import { CallContext } from '../../mesh/context.ts'
import { type Session, unauthenticated } from '../../mesh/session.ts'
import { type TenantState, tenantGone } from '../state.ts'
import { visitOf } from '../visit.ts'
import { keysOf } from './keys.ts'

/** A caller who was identified earlier, with the rights that they have now. Throws if none. */
export function currentCaller(tenant: TenantState, caller: Caller): Caller {
  if (tenant.isDestroyed) throw tenantGone()
  if (caller.tenantId !== undefined && caller.tenantId !== tenant.identity?.id) {
    throw new MeshError('forbidden', 'This call is meant for another tenant.')
  }
  if (caller.tenant !== tenant.name || !caller.id.startsWith('apikey_')) return caller
  const current = keysOf(tenant).byId(caller.id)
  if (current) return current
  throw new MeshError('unauthorized', 'This key has been revoked, or has expired.')
}

/** What holds for every call, before its scopes are checked. */
export function guard(session: Session, { path, kind }: Endpoint): void {
  const { tenant, isInternal } = visitOf(session)
  if (tenant.isDestroyed) throw tenantGone()
  if (session.caller && !isInternal) session.caller = currentCaller(tenant, session.caller)
  const { caller, trusted, anonymous } = session
  const isAnonymous = caller ? caller.level === 'L0' : anonymous || !trusted
  if (isAnonymous && (kind === 'mutation' || tenant.deployment.added.has(path))) {
    throw unauthenticated()
  }
  if (kind !== 'mutation') return
  if (tenant.name === DEMO) throw new MeshError('forbidden', 'Nobody can write to demo.')
  if (trusted && !caller) tenant.create()
}

/** A binding that calls for nobody else counts too: whoever holds one holds the tenant. */
export function requireAdmin(ctx: Context<unknown>, action: string): void {
  const { caller, trusted } = CallContext.sessionOf(ctx)
  if (caller ? caller.level === 'L3' || caller.scopes?.includes('*') : trusted) return
  throw new MeshError('forbidden', `${action} needs an admin key.`)
}
