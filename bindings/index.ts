export { type BindOptions, bind } from './bind.ts'
export type { Binding, TrpcRouter } from './types.ts'
