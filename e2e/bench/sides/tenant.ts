import { Tenant } from '../../../tenant-object/index.ts'

// Still counted in the rolling window, against a limit that the benchmark cannot reach.
export class TenantObject extends Tenant({ limits: { L2: { perMinute: 100_000_000 } } }) {}

export default {}
