import { Tenant } from '../../../tenant-object/index.ts'
import { backend } from './contracts.ts'

export class TenantObject extends Tenant({
  services: { backend: { contract: backend, binding: 'BACKEND', expose: ['context'] } },
}) {}

export default {}
