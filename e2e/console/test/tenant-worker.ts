import { env } from 'cloudflare:workers'
import { entity } from '../../../contracts/index.ts'
import { Tenant } from '../../../tenant-object/tenant.ts'

const Parcel = entity('Parcel', {
  fields: {
    code: { type: 'string', required: true },
    status: { values: ['Packed', 'Sent'], default: 'Packed' },
    weight: 'number',
    fragile: 'boolean',
    dueOn: 'date',
    sentAt: 'datetime',
    contents: 'json',
  },
  verbs: { send: { from: ['Packed'], to: 'Sent', stamps: ['sentAt'] } },
})

/** A deployment with one type of its own, no analytics, and the limits in the var `LIMITS`. */
export class TenantObject extends Tenant({
  entities: { Parcel },
  limits: Reflect.get(env, 'LIMITS'),
}) {}

export default { fetch: () => new Response(null, { status: 404 }) }
