export type { CopyChunk } from './copy.ts'
export type { ImportOptions, Operations } from './operations.ts'
export { Store } from './store.ts'
export type * from './types.ts'
