import { expect, it } from 'vitest'
import { currentExports, lostExports, namesIn, recordedExports } from './exports.ts'

it('still exports all that .ci/exports.json records', () => {
  expect(Object.values(currentExports())).not.toContainEqual([])
  expect(recordedExports()['capmesh/rpc']).toContain('RPC')
  expect(lostExports(recordedExports(), currentExports())).toEqual([])
})

it('counts a removed name or entry, or a value become a type, and never an addition', () => {
  const recorded = { a: ['kept', 'gone', 'Shape'], b: ['default'] }
  const current = { a: ['kept', 'added', 'type Shape'], c: ['added'] }
  expect(lostExports(recorded, current)).toEqual(['gone from a', 'Shape from a', 'default from b'])
})

it('reads each way of exporting', () => {
  const source = `
export {
  a,
  type B,
  inner as c,
} from './x.ts'
export type { Inner as D }
export abstract class E {}
export async function* f() {}
export interface G {}
export * from './more.ts'
export const { i, inner: j } = source
const hidden = 1`
  expect(namesIn(source, () => ['h', 'default']).join()).toBe('E,a,c,f,h,i,j,type B,type D,type G')
})
