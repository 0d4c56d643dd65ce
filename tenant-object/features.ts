import { access } from './access/index.ts'
import { tools } from './api/tools.ts'
import { cache } from './cache.ts'
import { events } from './events/index.ts'
import type { Feature } from './feature.ts'
import type { TenantOptions } from './options.ts'
import { schedule } from './schedule.ts'

/** Everything that a tenant has besides its entities. Where order matters, the earlier goes first. */
export function featuresOf(_options: TenantOptions): Feature[] {
  return [access, events, schedule, cache, tools]
}
