import { join } from 'node:path'
import { expect, it } from 'vitest'
import { ROOT, Running } from '../support/index.ts'

// An `@ts-expect-error` that meets no error is one itself, so this also shows what must not compile.
it('compiles every *.test-d.ts', { timeout: 300_000 }, async () => {
  const project = join(import.meta.dirname, 'tsconfig.types.json')
  const tsc = new Running(join(ROOT, 'node_modules/.bin/tsc'), ['-p', project, '--listFiles'])
  const { code, stdout } = await tsc.done
  expect(stdout.split('\n').filter((line) => line.includes('error TS'))).toEqual([])
  expect(stdout).toContain('bindings/types.test-d.ts')
  expect(code).toBe(0)
})
