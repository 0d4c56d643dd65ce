import { expect, it } from 'vitest'
import { violation } from './check-imports.ts'

it('lets a layer import itself and those below it', () => {
  expect(violation('mesh/rest/serve.ts', '../dispatcher.ts')).toBeUndefined()
  expect(violation('services/jose/worker.ts', '../../contracts/jose.ts')).toBeUndefined()
})

it('refuses an import from a higher layer, from the tests, or from another service', () => {
  expect(violation('bindings/bind.ts', '../mesh/index.ts')).toMatch('may not import mesh/')
  expect(violation('cli/main.ts', '../e2e/mesh.ts')).toMatch('may not import e2e/')
  expect(violation('services/mdx/worker.ts', '../jose/keys.ts')).toMatch('only by its contract')
})
