import { Gateway } from '../../tenant-object/gateway/index.ts'

export default Gateway()
