import { implement } from 'capmesh/contract'
import { RPC } from 'capmesh/rpc'
import { __identifier__ } from './contract.ts'

export default RPC(implement(__identifier__, { hello: ({ name }) => `Hello, ${name}.` }), {
  name: '__name__',
})
