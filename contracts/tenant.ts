import { entities } from './entities/index.ts'
import { tenantContract } from './tenant/contract.ts'

export { entities } from './entities/index.ts'
export { type TenantContract, tenantContract } from './tenant/contract.ts'
export type { Entity, Filter } from './tenant/types.ts'
export type { ChangeEvent, EntitySchema, Page, Status } from './tenant/wire.ts'

/** The contract of a tenant with the default entity types. */
export const tenant = /* @__PURE__ */ tenantContract(entities)
