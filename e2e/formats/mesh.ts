import { probed } from '../soak/mesh.ts'
import { startMesh } from '../support/mesh.ts'

/** The shipped Workers that store a tenant, on a given date. */
export function meshOn(date: string, state: string) {
  return startMesh({
    only: ['gateway', 'tenant', 'jose'],
    state,
    adapt: (service, dir) => probed(service, dir, { stopsClock: true, date }),
  })
}
