import { RPC } from '../../../mesh/index.ts'
import { sampleApi } from '../../../mesh/test/sample.ts'

export default RPC(sampleApi, { name: 'sample', public: true, origins: ['*'] })
