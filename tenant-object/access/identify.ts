import { MeshError } from '../../contracts/error.ts'
import type { Caller } from '../../contracts/implement.ts'
import { DEMO } from '../../contracts/tenant/name.ts'
import type { Session } from '../../mesh/session.ts'
import { internalOf } from '../internal.ts'
import type { TenantState } from '../state.ts'
import { visitOf } from '../visit.ts'
import { ALL_SCOPES, type KeyCaller, keysOf } from './keys.ts'
import { bearerOf, homeOf, type KeyLevel } from './token.ts'

/** Only on `demo` is there a caller with no credential. Elsewhere such a request has none. */
const VISITOR: Caller = { id: 'anonymous', level: 'L0', scopes: ['read'] }

export const accessMethods = {
  /** For another tenant that was shown one of this tenant's keys. */
  identifyKey: (tenant: TenantState, secret: string): KeyCaller | undefined =>
    keysOf(tenant).bySecret(secret),

  /** For the operator. It creates the tenant if need be. */
  async mintKey(tenant: TenantState, level: KeyLevel, owner?: string): Promise<string> {
    if (tenant.name === DEMO) throw new MeshError('forbidden', 'Nobody can write to demo.')
    if (tenant.create(owner).owner !== (owner ?? tenant.identity?.owner)) {
      throw new MeshError('conflict', `${tenant.name} has another owner.`, { field: 'owner' })
    }
    const name = level === 'L3' ? 'Admin key' : 'API key'
    const key = await keysOf(tenant).issue(
      level,
      { name, scopes: ALL_SCOPES },
      { actor: 'operator' },
    )
    return key.secret as string
  },
}

async function fromElsewhere(
  tenant: TenantState,
  home: string,
  secret: string,
): Promise<Caller | undefined> {
  const caller = await internalOf<typeof accessMethods>(tenant.env.TENANT, home).identifyKey(secret)
  if (!caller) return undefined
  if (tenant.name === DEMO) return { ...caller, scopes: ['read'], tenantId: undefined }
  throw new MeshError('forbidden', `This key does not reach the tenant "${tenant.name}".`)
}

export function identify(
  session: Session,
  request: Request,
): Caller | undefined | Promise<Caller | undefined> {
  const { tenant } = visitOf(session)
  const secret = bearerOf(request)
  if (secret === undefined) {
    return tenant.name === DEMO && !request.headers.has('authorization') ? VISITOR : undefined
  }
  const home = homeOf(secret)
  if (home === tenant.name) return keysOf(tenant).bySecret(secret)
  return home === undefined ? undefined : fromElsewhere(tenant, home, secret)
}
