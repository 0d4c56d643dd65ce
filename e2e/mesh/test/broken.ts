import { MeshError } from '../../../contracts/index.ts'
import { RPC } from '../../../mesh/index.ts'

export default RPC(() => {
  throw new MeshError('service_unavailable', 'Set BROKEN_KEY.')
})
